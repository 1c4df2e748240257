\name{confint.lifetime_fit}
\alias{confint.lifetime_fit}
\alias{confint.lifetime_fits}
\title{Confidence Intervals of a Fit}
\description{Gives the limits that the fit holds, or calls the program for others.}
\usage{
\method{confint}{lifetime_fit}(object, parm = NULL, level = NULL, method = NULL, ...)
\method{confint}{lifetime_fits}(object, parm = NULL, level = NULL, method = NULL, ...)
}
\arguments{
  \item{object}{a result of \code{\link{lifetime_fit}}.}
  \item{parm}{parameters by name or number, or targets such as \code{"b10"}. By default, the free
    parameters. \code{"age"} serves for \code{"time:age"}.}
  \item{level}{the confidence level. By default, the fit's.}
  \item{method}{one interval method. By default, the fit's first.}
  \item{...}{other options of \code{\link{lifetime_fit}}, such as \code{side}, \code{outer},
    \code{seed} and \code{at}.}
}
\value{
A matrix of limits, whose rows have the program's names: \code{b10} is \code{quantile(0.1)}. For a
list of fits, a data frame.

An open limit is the end of the target's range, which may be infinite, and an undefined one is
\code{NA}. A limit that is unresolved, or an interval with gaps, earns a warning of class
\code{lifetime_doubtful_interval}.
}
\examples{
if (lifetime_available()) {
  fit <- lifetime_fit(c(12.5, 31, 47, 58, 76, 90, 131, 204), model = "weibull")
  print(confint(fit))
  confint(fit, "b10", method = "percentile", side = "lower", resample = "parametric")
}
}
