\name{predict.lifetime_fit}
\alias{predict.lifetime_fit}
\alias{predict.lifetime_fits}
\title{Survival, Hazard, Quantiles and Mean Life of a Fit}
\description{Calls the program for functions of the fitted law, with errors and limits.}
\usage{
\method{predict}{lifetime_fit}(object, newdata = NULL, type = NULL, times = NULL, p = NULL,
        interval = "none", level = NULL, se.fit = FALSE, ...)
\method{predict}{lifetime_fits}(object, newdata = NULL, type = NULL, times = NULL, p = NULL,
        interval = "none", level = NULL, se.fit = FALSE, ...)
}
\arguments{
  \item{object}{a result of \code{\link{lifetime_fit}}.}
  \item{newdata}{a data frame of covariates. By default, the rows that were fitted; a file's
    regression and a list of regressions need it.}
  \item{type}{\code{"survival"}, \code{"hazard"} or \code{"rmst"} (the mean life up to a time), at
    \code{times}; \code{"quantile"}, at \code{p}; or \code{"mean"}. By default, survival if
    \code{times} is given, and otherwise the quantile.}
  \item{times}{times at which a unit can fail: for a lifetime, above 0.}
  \item{p}{shares failed, 0.5 by default.}
  \item{interval}{one interval method. \code{"log-wald"} is quick for many rows.}
  \item{level}{the confidence level. By default, the fit's.}
  \item{se.fit}{whether to give standard errors, by the delta method. \code{se} serves too.}
  \item{...}{other options of \code{\link{lifetime_fit}}, such as \code{side} and \code{outer}.}
}
\value{
A data frame with a row for each row of \code{newdata} and each time or share, which change
fastest. It has the covariates, \code{time} or \code{p}, and \code{estimate}; and if asked for,
\code{se}, and \code{lower}, \code{upper} and a \code{note} on them. The estimate is \code{NA} where
a covariate is missing, and where it is undefined or infinite.
}
\examples{
if (lifetime_available()) {
  fit <- lifetime_fit(mpg ~ log(wt), mtcars, "lognormal")
  predict(fit, data.frame(wt = c(2, 4)), p = c(0.1, 0.5), interval = "profile")
}
}
