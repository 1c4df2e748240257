\name{lifetime_fit}
\alias{lifetime_fit}
\title{Fit a Lifetime Distribution}
\description{
Fits one model to one sample or to many, with any censoring and truncation, covariates and
confidence intervals. It needs no starting values.
}
\usage{
lifetime_fit(x, data = NULL, model, ...,
             subset = NULL, weights = NULL, count = NULL,
             entry = NULL, seen_by = NULL, group = NULL,
             na.action = getOption("na.action", "na.omit"),
             acts_on = "time", regress = NULL, at = NULL,
             target = NULL, interval = NULL, level = NULL, estimator = NULL,
             fix = NULL, bounds = NULL, define = NULL,
             server = NULL, token = NULL, cluster = NULL, workers = NULL,
             progress = getOption("orleanslifetime.progress", TRUE))
}
\arguments{
  \item{x}{a numeric vector; a \code{Surv} object of any type but multi-state; a formula with either
    on its left; a list of vectors or \code{Surv} objects, each fitted apart; or the path of a data
    file, which the program reads.}
  \item{data}{the data frame of a formula.}
  \item{model}{such as \code{"weibull"} or \code{"geometric(gamma)"}.
    \command{lifetime model list} names them all.}
  \item{...}{other options of \command{lifetime fit}, with \code{_} for \code{-}: \code{side},
    \code{outer}, \code{inner}, \code{resample}, \code{censoring}, \code{refit}, \code{audit},
    \code{gof_bootstrap} and \code{seed}. \code{report} is a file to write, and \code{plots} a
    folder. \code{format} and \code{table} keep the console's tables as text. A file also takes
    \code{time}, \code{status}, \code{failed} and the other options that say how to read it.}
  \item{subset}{the rows to use: a logical vector, or their numbers.}
  \item{weights, count}{each row's positive weight, and its number of units.}
  \item{entry, seen_by}{the age at which each unit came under observation (0 for new), and that by
    which it had to fail to be in the data (\code{Inf} for none).}
  \item{group}{splits the rows into samples that are fitted apart. This and the five arguments
    above are looked up in \code{data} first. For a file, all but \code{subset} are names of
    columns.}
  \item{na.action}{what to do with missing values. Rows that it drops are named in a warning.}
  \item{acts_on}{what the formula's right side acts on: \code{"time"} (accelerated life, with the
    signs of \code{survreg}), \code{"hazard"} (proportional hazards) or the name of a parameter.}
  \item{regress}{further regressions, such as \code{shape ~ batch}: a formula or a list of them.}
  \item{at}{a data frame of the covariates at which the targets are wanted.}
  \item{target}{what to estimate besides the parameters: any of \code{"mean"}, \code{"median"},
    \code{"b10"}, \code{"quantile(0.1)"}, \code{"survival(720)"}, \code{"hazard(720)"} and
    \code{"rmst(720)"}.}
  \item{interval}{\code{"none"}, or any of \code{"profile"} (the default), \code{"wald"},
    \code{"log-wald"}, \code{"calibrated-profile"}, \code{"percentile"}, \code{"basic"},
    \code{"bca"}, \code{"studentized"}, \code{"double-percentile"}, \code{"double-basic"},
    \code{"calibrated-percentile"} and \code{"zero-failure"}.}
  \item{level}{the confidence level, 0.95 by default.}
  \item{estimator}{any of \code{"mle"} (the default), \code{"mps"}, \code{"moments"}, \code{"ls"},
    \code{"wls"}, \code{"cvm"}, \code{"ad"}, \code{"rad"}, \code{"quantile"}, \code{"rrx"} and
    \code{"rry"}.}
  \item{fix}{parameters to hold, as in \code{c(shape = 2)}.}
  \item{bounds}{limits on parameters, as in \code{list(shape = c(1, Inf))}.}
  \item{define}{a law of your own, as YAML text, a file or a list; or a list of such laws.}
  \item{server, token}{the address of a server, and its token: see \link{orleanslifetime}.
    \code{server = ""} works here, whatever \env{LIFETIME_SERVER} says.}
  \item{cluster}{the Redis address of a cluster, which the program joins as a client.}
  \item{workers}{how many threads compute on this machine. All the cores, by default.}
  \item{progress}{whether long work shows its progress.}
}
\details{
R builds the model matrix, so factors, contrasts and interactions are those of \code{survreg}.
There is no intercept: the model's own parameters are those where every column is zero. A
coefficient is named by what it acts on and its column, as in \code{time:age}. Each column has its
own likelihood-ratio test. \code{strata}, \code{offset}, \code{cluster}, penalised terms and
formulas without an intercept are refused.

An interval that starts at 0 is taken as left-censored, unless some time is negative. This
matters only to a model on the whole real line.

Resampling has its own \code{seed}, 1 by default. \code{set.seed} does not affect it.
}
\value{
A \code{lifetime_fit}: see \link[=coef.lifetime_fit]{its methods}. Its \code{result} is the
program's JSON as a list, and \code{text} is what \code{format} asked for. A sample without an
estimate gives a warning and a fit whose status is \code{no-maximum}.

With several samples or estimators, a named list of such fits, of class \code{lifetime_fits}, with
\code{text} as an attribute. A sample without rows has the status \code{no-data}.
}
\seealso{
\code{\link{confint.lifetime_fit}}, \code{\link{predict.lifetime_fit}},
\code{\link{plot.lifetime_fit}}, \code{\link{lifetime_table}}
}
\examples{
hours <- c(12.5, 31, 47, 58, 76, 90, 131, 204)
if (lifetime_available()) {
  lifetime_fit(hours, model = "weibull", target = "b10")
}

if (lifetime_available() && requireNamespace("survival")) {
  library(survival)
  summary(lifetime_fit(Surv(futime, fustat) ~ age, ovarian, model = "weibull"))
}

# A law of your own, fitted to two samples.
lindley <- list(
  name = "my-lindley",
  parameters = c(theta = "positive"),
  pdf = "theta^2 / (1 + theta) * (1 + x) * exp(-theta * x)"
)
if (lifetime_available()) {
  lifetime_fit(list(old = hours, new = 2 * hours), model = "my-lindley", define = lindley)
}
}
