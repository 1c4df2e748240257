# Refits the given resamples as an R user would: boot() around optim(), each started at its parent's estimate.
# Usage: Rscript peer.R MODEL FILE. Prints CPU microseconds a fit, then each refit's point.
arguments <- commandArgs(trailingOnly = TRUE)

log_terms <- switch(arguments[1],
  nhg = function(z, x, failed) {
    grown <- log1p(exp(z[2]) * x)
    hazard <- expm1(exp(z[1]) * grown)
    sum(z) + expm1(z[1]) * grown - hazard - 2 * log1p(expm1(z[3]) * exp(-hazard))
  },
  burr = function(z, x, failed) {
    power <- exp(z[1]) * (log(x) - z[3])
    z[1] + z[2] - log(x) + power - (exp(z[2]) + 1) * log1p(exp(power))
  },
  weibull = function(z, x, failed) {
    power <- exp(z[1]) * (log(x) - z[2])
    failed * (z[1] - log(x) + power) - exp(power)
  },
  gamma = function(z, x, failed) (exp(z[1]) - 1) * log(x) - x * exp(-z[2]) - exp(z[1]) * z[2] - lgamma(exp(z[1])),
  elg = function(z, x, failed) {
    a <- plogis(z[1])
    power <- exp(z[4]) * (log(x) - z[5])
    log_cdf <- log(-expm1(-exp(power)))
    log_rest <- log1p(-a * exp(exp(z[2]) * log_cdf))
    log(a) + z[2] + z[3] + z[4] - log(x) + power - exp(power) + expm1(z[2]) * log_cdf +
      expm1(z[3]) * log(-log_rest) - exp(z[3]) * log(-log1p(-a)) - log_rest
  }
)

objective <- function(z, x, failed) {
  total <- -sum(log_terms(z, x, failed))
  if (is.finite(total)) min(total, 1e10) else 1e10
}

words <- strsplit(readLines(arguments[2]), " ")
tags <- vapply(words, `[`, "", 1)
numbers <- lapply(words, function(line) as.numeric(line[-1]))
resamples <- sum(tags %in% c("outer", "inner")) / sum(tags == "times")
invisible(loadNamespace("boot"))

refit_sample <- function(first) {
  line <- first + 2
  parent <- numbers[[line]]
  next_resample <- function(rows, unused) {
    line <<- line + 1
    rep(rows, numbers[[line]])
  }
  statistic <- function(rows) {
    force(rows)
    if (tags[line] == "estimate") return(parent)
    point <- optim(if (tags[line] == "outer") numbers[[first + 2]] else parent, objective,
                   x = numbers[[first]][rows], failed = numbers[[first + 1]][rows],
                   method = "L-BFGS-B", lower = numbers[[1]], upper = numbers[[2]])$par
    if (tags[line] == "outer") parent <<- point
    point
  }
  if (resamples == 1) return(statistic(next_resample(seq_along(numbers[[first]]))))  # no bootstrap, only a fit
  boot::boot(seq_along(numbers[[first]]), statistic, R = resamples, sim = "parametric", ran.gen = next_resample)$t
}

samples <- which(tags == "times")
invisible(refit_sample(samples[1]))  # lets R compile the functions
spent <- system.time(points <- do.call(rbind, lapply(samples, refit_sample)))
cat(sprintf("%.2f\n", 1e6 * (spent[["user.self"]] + spent[["sys.self"]]) / nrow(points)))
cat(apply(points, 1, function(point) paste(sprintf("%.17g", point), collapse = " ")), sep = "\n")
