\name{update.lifetime_fit}
\alias{update.lifetime_fit}
\title{Fit Again with Changes}
\description{Repeats the call of a fit with another formula or other arguments.}
\usage{
\method{update}{lifetime_fit}(object, formula, ..., evaluate = TRUE)
}
\arguments{
  \item{object}{a single fit from \code{\link{lifetime_fit}}.}
  \item{formula}{changes to the formula, as for \code{\link[stats]{update.formula}}.}
  \item{...}{arguments to change. \code{NULL} removes one.}
  \item{evaluate}{if \code{FALSE}, the new call is returned.}
}
\value{The new fit.}
\examples{
if (lifetime_available()) {
  fit <- lifetime_fit(mpg ~ log(wt), mtcars, "lognormal")
  AIC(fit, update(fit, . ~ . + hp))
}
}
