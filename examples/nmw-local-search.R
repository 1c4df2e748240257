# The design of nmw-paper.yaml, fitted as that paper did: one climb by nlminb from its starting values.
# Base R only. Run it with: Rscript examples/nmw-local-search.R
set.seed(2014)

# alpha, beta, gamma, lambda. The paper's table lists gamma before beta.
truths <- list(c(0.4, 1, 1, 0.5), c(0.5, 0.5, 0.5, 1.5), c(0.2, 2, 2, 2))
starts <- list(c(0.5, 0.5, 0.5, 0.5), c(0.1, 0.7, 0.9, 1), c(1, 1, 1, 1))

# An NMW lifetime is the earlier of two causes, of which the second may never strike.
draw <- function(n, p) {
  wear <- (log1p(rexp(n)) / p[1])^(1 / p[3])
  shock <- (-log1p(-pmin(rexp(n), 1)) / p[2])^(1 / p[4])
  pmin(wear, shock)
}

negative_log_likelihood <- function(p, x) {
  u <- p[1] * x^p[3]
  v <- p[2] * x^p[4]
  value <- -sum(log((p[3] * u * exp(u) + p[4] * v * exp(-v)) / x) - exp(u) + exp(-v))
  if (is.finite(value)) value else 1e100
}

for (setting in 1:3) {
  for (n in c(100, 200, 500)) {
    estimates <- replicate(1000, nlminb(starts[[setting]], negative_log_likelihood, x = draw(n, truths[[setting]]),
                                        lower = c(0.001, 0.001, 0.01, 0.01), upper = 10)$par)
    cat("setting", setting - 1, "n", n, sprintf("%.3f (%.3f)", rowMeans(estimates), apply(estimates, 1, sd)), "\n")
  }
}
