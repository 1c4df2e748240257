test_that("a list of samples keeps its names, and shows those without an estimate", {
  skip_without_program()
  samples <- lapply(1:4, function(i) hours * i)
  samples <- c(setNames(samples, awkward), list(`no: "failure"` = Surv(hours, hours < 0)))
  samples$empty <- numeric()
  expect_warning(
    fits <- lifetime_fit(samples, model = "exponential"),
    "^Group no: \"failure\": No estimate.*`interval = \"zero-failure\"`"
  )
  rates <- c(1 / (mean(hours) * 1:4), NA, NA)
  expect_equal(coef(fits), matrix(rates, dimnames = list(names(samples), "rate")))

  rows <- as.data.frame(fits)
  expect_identical(rows$group, names(samples))
  expect_identical(rows$status, c(rep("converged", 4), "no-maximum", "no-data"))
  expect_output(print(fits), "4 converged, 1 no-data, 1 no-maximum")
  expect_equal(predict(fits, type = "mean")$estimate, 1 / rates)
  expect_equal(confint(fits[4:5], method = "wald")$upper, rates[4:5] * (1 + qnorm(0.975) / sqrt(8)))
  expect_equal(predict(fits[[awkward[2]]], type = "mean")$estimate, 2 * mean(hours))
  expect_error(confint(fits$empty), class = "lifetime_no_estimate")
})

test_that("groups of a data frame are fitted apart, and tested against one law", {
  skip_without_program()
  fits <- lifetime_fit(Surv(futime, fustat) ~ 1, ovarian, "exponential", group = rx)
  rates <- with(ovarian, tapply(fustat, rx, sum) / tapply(futime, rx, sum))
  expect_equal(coef(fits)[, "rate"], c(rates))
  reference <- tight_survreg(Surv(futime, fustat) ~ rx, ovarian, dist = "exponential")
  expect_equal(lifetime_table(fits, "groups")$statistic, 2 * diff(reference$loglik))
})

test_that("a thousand samples go in one call", {
  skip_without_program()
  samples <- lapply(1:1000, function(i) hours + i)
  fits <- lifetime_fit(samples, model = "exponential", interval = "none")
  expect_equal(unname(coef(fits)[, "rate"]), 1 / (mean(hours) + 1:1000))
})

test_that("each of several estimators is a fit", {
  skip_without_program()
  fits <- lifetime_fit(hours, model = "gamma", estimator = c("mle", "moments"), interval = "none")
  variance <- mean((hours - mean(hours))^2)
  expect_named(fits, c("mle", "moments"))
  expect_equal(coef(fits$moments)[["scale"]], variance / mean(hours), tolerance = 1e-6)
  median <- qgamma(0.5, mean(hours)^2 / variance, scale = variance / mean(hours))
  expect_equal(predict(fits$moments)$estimate, median, tolerance = 1e-6)
})

test_that("text stays UTF-8 in the C locale", {
  skip_without_program()
  session <- start_r(variables = c(LC_ALL = "C"), quote({
    name <- rawToChar(as.raw(c(0x5a, 0xc3, 0xbc)))
    samples <- setNames(list(1:3, 2:5, 3:9), c(name, intToUtf8(c(0x5a, 0xdc)), intToUtf8(0x5317)))
    fits <- lifetime_fit(samples, model = "exponential", interval = "none")
    stopifnot(identical(names(fits), names(samples)), all.equal(c(coef(fits)), 1 / c(2, 3.5, 6)))
    text <- tryCatch(lifetime_fit(1:3, model = name), error = conditionMessage)
    cat(grepl(intToUtf8(c(0x5a, 0xfc)), text))
  }))
  expect_identical(session$read_all_output(), "TRUE")
})

test_that("a comparison is a data frame in the order of survreg's AIC", {
  skip_without_program()
  models <- c("exponential", "weibull", "lognormal", "loglogistic")
  formula <- Surv(time, status) ~ karno
  aic <- sort(sapply(models, function(model) AIC(tight_survreg(formula, veteran, dist = model))))
  ranking <- lifetime_compare(formula, veteran, models)
  expect_s3_class(ranking, "data.frame")
  expect_equal(setNames(ranking$aic, ranking$model), aic)
  expect_equal(ranking$akaike_weight, unname(proportions(exp((aic[1] - aic) / 2))))

  test <- lifetime_table(ranking, "tests")
  expect_equal(test$statistic, aic[["exponential"]] - aic[["weibull"]] + 2, tolerance = 1e-6)
  expect_error(lifetime_table(ranking, "other"), "ranking, estimates", class = "lifetime_error")
})

test_that("a comparison keeps its groups, and tells fixed values apart", {
  skip_without_program()
  samples <- setNames(list(hours, 2 * hours), awkward[1:2])
  ranking <- lifetime_compare(samples, model = c("weibull[shape=1]", "weibull"), rank = "bic")
  held <- ranking[ranking$model == "weibull[shape=1]", ]
  expect_identical(held$group, awkward[1:2])
  expect_equal(held$log_likelihood, -8 * log(mean(hours) * 1:2) - 8)
})
