# CPU seconds for each minimum-distance refit by fitdistrplus, started at the sample's own estimate.
# Arguments: a file of times, the law's name in R, and the distance's.
suppressMessages(library(fitdistrplus))

arguments <- commandArgs(trailingOnly = TRUE)
times <- scan(arguments[1], quiet = TRUE)
refit <- function(sample, start) {
  fit <- mgedist(sample, arguments[2], gof = arguments[3], start = start)
  as.list(fit$estimate)
}

set.seed(1)
resamples <- replicate(200, sample(times, replace = TRUE), simplify = FALSE)
estimate <- suppressWarnings(refit(times, NULL))
spent <- system.time(suppressWarnings(lapply(resamples, refit, estimate)))
cat((spent[["user.self"]] + spent[["sys.self"]]) / length(resamples))
