\name{lifetime_compare}
\alias{lifetime_compare}
\title{Rank Lifetime Distributions}
\description{Fits many models to the same data, and ranks them.}
\usage{
lifetime_compare(x, data = NULL, model = NULL, ...,
                 subset = NULL, weights = NULL, count = NULL,
                 entry = NULL, seen_by = NULL, group = NULL,
                 na.action = getOption("na.action", "na.omit"),
                 acts_on = "time", regress = NULL,
                 rank = NULL, estimator = NULL, define = NULL, model_list = NULL,
                 server = NULL, token = NULL, cluster = NULL, workers = NULL,
                 progress = getOption("orleanslifetime.progress", TRUE))
}
\arguments{
  \item{x, data, subset, weights, count, entry, seen_by, group, na.action}{the data, as for
    \code{\link{lifetime_fit}}.}
  \item{model}{the models, with any fixed values as in \code{"weibull[shape=2]"}. By default, the
    usual ones that suit the data.}
  \item{...}{other options of \command{lifetime compare}, such as \code{gof_bootstrap}, \code{seed}
    and \code{report}.}
  \item{acts_on, regress, estimator, define}{as for \code{\link{lifetime_fit}}.}
  \item{rank}{what to rank by: \code{"aic"} (the default), \code{"aicc"}, \code{"bic"},
    \code{"caic"}, \code{"hqic"}, \code{"ks"}, \code{"cvm"}, \code{"ad"}, \code{"wStar"} or
    \code{"aStar"}.}
  \item{model_list}{a file with a model on each line.}
  \item{server, token, cluster, workers, progress}{as for \code{\link{lifetime_fit}}.}
}
\value{
A data frame with a row for each group, model and estimator, the best first. A model without an
estimate comes last. \code{\link{lifetime_table}} gives the estimates and the tests of nested pairs.
What \code{format} asked for is the attribute \code{text}.
}
\examples{
if (lifetime_available()) {
  ranking <- lifetime_compare(rivers, model = c("exponential", "weibull", "lognormal"))
  print(ranking[c("model", "aic", "akaike_weight")])
  lifetime_table(ranking, "tests")
}
}
