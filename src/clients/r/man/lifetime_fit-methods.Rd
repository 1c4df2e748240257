\name{lifetime_fit-methods}
\alias{coef.lifetime_fit}
\alias{vcov.lifetime_fit}
\alias{logLik.lifetime_fit}
\alias{nobs.lifetime_fit}
\alias{formula.lifetime_fit}
\alias{summary.lifetime_fit}
\alias{print.lifetime_fit}
\alias{as.data.frame.lifetime_fit}
\alias{coef.lifetime_fits}
\alias{summary.lifetime_fits}
\alias{print.lifetime_fits}
\alias{as.data.frame.lifetime_fits}
\title{What a Fit Holds}
\description{The estimates of one fit, or of a list of fits. None of these calls the program.}
\usage{
\method{coef}{lifetime_fit}(object, ...)
\method{vcov}{lifetime_fit}(object, ...)
\method{logLik}{lifetime_fit}(object, ...)
\method{nobs}{lifetime_fit}(object, ...)
\method{formula}{lifetime_fit}(x, ...)
\method{summary}{lifetime_fit}(object, ...)
\method{print}{lifetime_fit}(x, digits = max(3, getOption("digits") - 3), ...)
\method{as.data.frame}{lifetime_fit}(x, ...)

\method{coef}{lifetime_fits}(object, ...)
\method{summary}{lifetime_fits}(object, ...)
\method{print}{lifetime_fits}(x, digits = max(3, getOption("digits") - 3), n = 20, ...)
\method{as.data.frame}{lifetime_fits}(x, ...)
}
\arguments{
  \item{object, x}{a result of \code{\link{lifetime_fit}}.}
  \item{digits}{significant digits to print.}
  \item{n}{the most fits to print.}
  \item{...}{ignored.}
}
\value{
\code{coef} gives every parameter on its own scale, fixed ones too; for a list of fits, a matrix
with a row for each. \code{vcov} has zeros for a fixed parameter, and \code{NA} where there is no
standard error.

\code{logLik} counts the free parameters, so \code{AIC} and \code{BIC} work. \code{nobs} is the
number of units, or the sum of the weights if that is larger.

\code{as.data.frame} has a row for each fit, target and interval method. A fit without an estimate
keeps one row.

\code{summary} gives a list of \link[=lifetime_table]{tables}; for a list of fits, a data frame of
their statuses and criteria.
}
\examples{
if (lifetime_available()) {
  fits <- lifetime_fit(mpg ~ 1, mtcars, "lognormal", group = cyl)
  print(coef(fits))
  print(AIC(fits[["4"]]))
  as.data.frame(fits)
}
}
