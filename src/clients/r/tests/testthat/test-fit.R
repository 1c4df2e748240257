test_that("a vector gives the exponential's closed forms", {
  skip_without_program()
  fit <- lifetime_fit(hours, model = "exponential")
  n <- length(hours)
  rate <- n / sum(hours)
  likelihood <- n * log(rate) - n

  expect_equal(coef(fit), c(rate = rate))
  expect_equal(vcov(fit), matrix(rate^2 / n, dimnames = list("rate", "rate")))
  expect_equal(AIC(fit), 2 - 2 * likelihood)
  expect_equal(BIC(fit), log(n) - 2 * likelihood)
  expect_output(print(fit), "8 units: 8 failed")

  deviance <- function(value) 2 * (likelihood - n * log(value) + value * sum(hours))
  expect_equal(c(deviance(confint(fit))), rep(qchisq(0.95, 1), 2), tolerance = 1e-5)

  wald <- confint(fit, level = 0.9, method = "wald")
  expect_equal(wald[1, ], rate * (1 + qnorm(c("5 %" = 0.05, "95 %" = 0.95)) / sqrt(n)))

  bound <- confint(fit, c("b10", "rate"), method = "log-wald", side = "lower")
  expect_equal(dimnames(bound), list(c("quantile(0.1)", "rate"), c("5 %", "100 %")))
  expect_equal(unname(bound[, 1]), c(-log(0.9) / rate, rate) * exp(qnorm(0.05) / sqrt(n)))
  expect_equal(unname(bound[, 2]), c(Inf, Inf))
})

test_that("predictions keep the order and the repeats that were asked for", {
  skip_without_program()
  fit <- lifetime_fit(hours, model = "exponential", interval = "none")
  rate <- 1 / mean(hours)
  times <- c(50, 10, 50, 100 / 3)

  survival <- predict(fit, times = times, se = TRUE)
  expect_identical(survival$time, times)
  expect_equal(survival$estimate, exp(-rate * times))
  expect_equal(survival$se, times * exp(-rate * times) * rate / sqrt(length(hours)))
  expect_equal(predict(fit, type = "rmst", times = 50)$estimate, pexp(50, rate) / rate)
  expect_equal(predict(fit, type = "hazard", times = 50)$estimate, rate)
  expect_error(predict(fit, type = "hazard"), "takes `times`", class = "lifetime_input_error")
  expect_error(predict(fit, times), "`times`", class = "lifetime_input_error")
})

test_that("a bootstrap's settings do not hinder later calls that draw nothing", {
  skip_without_program()
  fit <- lifetime_fit(
    hours, model = "exponential", interval = "percentile", outer = 1999, resample = "parametric"
  )
  # The rate's resamples are n / G times the estimate, with G a gamma variable of shape n.
  # At these quantiles 1,999 resamples have an error of some 3%.
  exact <- 8 / qgamma(c(0.975, 0.025), 8) / mean(hours)
  expect_equal(c(confint(fit)) / exact, c(1, 1), tolerance = 0.1)
  expect_equal(predict(fit)$estimate, log(2) * mean(hours))
})

test_that("the normal's mean is predicted, though a parameter has that name", {
  skip_without_program()
  fit <- lifetime_fit(hours - 100, model = "normal", interval = "none")
  expect_equal(predict(fit, type = "mean")$estimate, mean(hours) - 100)
})

test_that("every kind of censoring agrees with survreg", {
  skip_without_program()
  seen <- c(0, 1, 1, 0, 1, 1, 1, 0)
  left <- c(NA, 20, 47.25, 50, 70, 90.5, 131, 150)
  right <- c(12.5, 40, 47.25, NA, 80, 90.5, NA, 210)
  responses <- list(
    Surv(hours, seen),
    Surv(hours, seen, type = "left"),
    Surv(left, right, type = "interval2"),
    Surv(hours, hours + 9, c(2, 3, 1, 0, 3, 1, 3, 0), type = "interval")
  )
  for (response in responses) {
    fit <- lifetime_fit(response, model = "weibull", interval = "none")
    expect_weibull(fit, tight_survreg(response ~ 1))
  }
})

test_that("late entry, counts and weights give failures over exposure", {
  skip_without_program()
  units <- data.frame(from = c(0, 5, 20, 1), to = c(10, 30, 45, 8), dead = c(1, 0, 1, 1))
  units$w <- c(1.5, 2, 0.25, 3)
  expect_warning(
    fit <- lifetime_fit(
      Surv(from, to, dead) ~ 1, units, "exponential",
      weights = w, count = c(1, 2, 3, 1), interval = "none"
    ),
    "take a weight as so many units", class = "lifetime_warning"
  )
  size <- units$w * c(1, 2, 3, 1)
  expect_equal(coef(fit)[["rate"]], with(units, sum(size * dead) / sum(size * (to - from))))
  expect_equal(nobs(fit), sum(size))
})

test_that("right truncation maximises the conditional likelihood", {
  skip_without_program()
  window <- c(50, 400, 300, Inf, 500, 100, 700, 900)
  fit <- lifetime_fit(hours, model = "exponential", seen_by = window, interval = "none")
  likelihood <- function(rate) sum(dexp(hours, rate, log = TRUE) - pexp(window, rate, log.p = TRUE))
  best <- optimize(likelihood, c(1e-4, 0.1), maximum = TRUE, tol = 1e-12)
  expect_equal(coef(fit)[["rate"]], best$maximum, tolerance = 1e-6)
})

test_that("doubles reach the program exactly, in options and in data", {
  skip_without_program()
  shape <- 1 + 2^-52 + 1 / 3
  times <- hours / 7
  withr::local_options(OutDec = ",", digits = 3)
  fit <- lifetime_fit(times, model = "pareto", fix = c(shape = shape), interval = "none") |>
    suppressWarnings()
  expect_identical(coef(fit)[["shape"]], shape)
  expect_equal(coef(fit)[["minimum"]], min(times), tolerance = 1e-15)
  expect_equal(attr(logLik(fit), "df"), 1)
  expect_equal(vcov(fit)["shape", ], c(shape = 0, minimum = 0))
})

test_that("a request far larger than a pipe arrives whole", {
  skip_without_program()
  times <- qexp(ppoints(30000))
  fit <- lifetime_fit(times, model = "exponential", interval = "none")
  expect_equal(nobs(fit), 30000)
  expect_equal(coef(fit)[["rate"]], 1 / mean(times))
})

test_that("a file is read by the program, which also writes reports and tables", {
  skip_without_program()
  folder <- withr::local_tempdir()
  path <- file.path(folder, "it's $(a) file.csv")
  write.csv(data.frame(life = hours, gone = c(1, 1, 1, 0)), path, row.names = FALSE)
  report <- file.path(folder, "report.html")
  expect_message(
    fit <- lifetime_fit(
      path, model = "exponential", time = "life", status = "gone", failed = 1,
      report = report, plots = file.path(folder, "figures"), format = "latex", table = "estimates"
    ),
    "6 failed, 2 right-censored", class = "lifetime_note"
  )
  expect_equal(coef(fit)[["rate"]], 6 / sum(hours))
  expect_match(readLines(report, 1), "DOCTYPE html")
  expect_true(file.exists(file.path(folder, "figures", "survival.svg")))
  expect_match(fit$text, "\\toprule", fixed = TRUE)
})

test_that("a law is defined by a string or by a list", {
  skip_without_program()
  text <- "
    name: mine
    parameters: { theta: positive }
    survival: exp(-x / theta)"
  law <- list(name = "mine", parameters = list(theta = c(0, Inf)), cumulative_hazard = "x / theta")
  for (define in list(text, law)) {
    fit <- lifetime_fit(
      hours, model = "mine", define = define, bounds = list(theta = c(1, Inf)), interval = "none"
    )
    expect_equal(coef(fit), c(theta = mean(hours)))
  }
})

test_that("a test without failures has a bound and no estimate", {
  skip_without_program()
  expect_warning(
    fit <- lifetime_fit(
      Surv(hours, hours < 0), model = "exponential", interval = "zero-failure", side = "upper"
    ),
    "Nothing failed", class = "lifetime_warning"
  )
  expect_length(coef(fit), 0)
  expect_equal(confint(fit)["rate", ], c("0 %" = 0, "95 %" = -log(0.05) / sum(hours)))
})

test_that("an open limit is infinite, and an unresolved one is warned of", {
  skip_without_program()
  fit <- lifetime_fit(Surv(futime, fustat) ~ 1, ovarian, "cure(exponential)", target = "mean") |>
    suppressWarnings()
  limits <- suppressWarnings(confint(fit, "mean"))
  expect_identical(limits[[2]], Inf)

  fit$result$intervals[[1]]$unresolved <- list("lower")
  expect_warning(confint(fit), class = "lifetime_doubtful_interval")
  fit$result$intervals[[1]]$unresolved <- list()
  fit$result$intervals[[1]]$gaps <- list(list(lower = 0.1, upper = 0.2))
  expect_warning(confint(fit), class = "lifetime_doubtful_interval")
  expect_equal(lifetime_table(fit, "gaps")$upper, 0.2)
})

test_that("plot draws the program's figures, and names them when one is unknown", {
  skip_without_program()
  skip_if_not_installed("rsvg")
  fit <- lifetime_fit(hours, model = "weibull")
  pages <- file.path(withr::local_tempdir(), "page%d.pdf")
  drawn <- withr::with_pdf(pages, plot(fit, c("hazard", "profile")), onefile = FALSE)
  expect_named(drawn, c("hazard", "profile-shape", "profile-scale"))
  expect_length(list.files(dirname(pages)), 3)
  expect_error(plot(fit, "nothing"), "weibull-plot", class = "lifetime_input_error")
})

test_that("a fit leaves R's random numbers alone", {
  skip_without_program()
  set.seed(1)
  seed <- .Random.seed
  lifetime_fit(hours, model = "exponential", interval = "none")
  expect_identical(.Random.seed, seed)
})
