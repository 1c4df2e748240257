# CPU seconds for a Weibull regression by survreg, on every column after the time and the status.
# Arguments: the file, and the number of case resamples to refit from the sample's own estimate; 0 for one plain fit.
library(survival)

arguments <- commandArgs(trailingOnly = TRUE)
units <- read.csv(arguments[1])
resamples <- as.integer(arguments[2])
fit <- function(rows, ...) survreg(Surv(time, status) ~ ., rows, ...)
seconds <- function(work) sum(system.time(work)[c("user.self", "sys.self")])

estimate <- fit(units)
start <- c(coef(estimate), log(estimate$scale))
set.seed(1)
samples <- replicate(resamples, units[sample(nrow(units), replace = TRUE), ], simplify = FALSE)
if (resamples > 0) {
  cat(seconds(lapply(samples, fit, init = start)) / resamples)
} else {
  cat(median(replicate(3, seconds(fit(units)))))
}
