\name{lifetime_study}
\alias{lifetime_study}
\title{Run a Monte Carlo Study}
\description{
Draws samples from a known model, fits each, and gives the bias of the estimates and the coverage of
the intervals. An interrupt keeps what is stored, and the same call resumes the study.
}
\usage{
lifetime_study(study = NULL, ..., state = NULL,
               server = NULL, token = NULL, cluster = NULL, workers = NULL,
               progress = getOption("orleanslifetime.progress", TRUE))
}
\arguments{
  \item{study}{a list of the study's keys, YAML text, or the path of a study file.}
  \item{...}{keys, which replace those of \code{study}. \code{model}, \code{truth} and
    \code{sample_sizes} are required. Others are \code{replicas}, \code{intervals}, \code{targets},
    \code{censoring}, \code{bootstrap}, \code{estimators}, \code{bounds}, \code{define} and
    \code{seed}. \code{truth} is a named vector, or a data frame with a row for each setting.}
  \item{state}{the folder that keeps this machine's studies. By default, that of the variable
    \env{LIFETIME_STATE}, or else \file{lifetime} in the user's data folder.}
  \item{server, token, cluster, workers, progress}{as for \code{\link{lifetime_fit}}.}
}
\value{
A data frame with a row for each setting, sample size, target and interval method. Without intervals
it has the estimates' bias and spread instead. Settings count from 0, and a name that ends in
\code{_se} is a Monte Carlo standard error. \code{\link{lifetime_table}} gives the other tables, and
the attribute \code{id} names the study to the console.
}
\examples{
if (lifetime_available()) {
  study <- lifetime_study(
    model = "weibull", truth = c(shape = 2, scale = 1000), sample_sizes = c(10, 30),
    replicas = 200, intervals = c("wald", "log-wald"), state = tempfile()
  )
  study[c("sample_size", "target", "method", "coverage", "coverage_se")]
}
}
