test_that("an accelerated life model agrees with survreg", {
  skip_without_program()
  fit <- lifetime_fit(Surv(futime, fustat) ~ age, ovarian, model = "weibull")
  reference <- tight_survreg(Surv(futime, fustat) ~ age, ovarian)
  expect_weibull(fit, reference)
  expect_equal(AIC(fit), AIC(reference))
  expect_equal(vcov(fit)["time:age", "time:age"], vcov(reference)["age", "age"], tolerance = 1e-6)
  expect_equal(
    confint(fit, "age", method = "wald")["time:age", ], confint(reference)["age", ],
    tolerance = 1e-6
  )
  expect_equal(summary(fit)$tests$statistic, 2 * diff(reference$loglik), tolerance = 1e-6)
  expect_output(print(summary(fit)), "each column of the model matrix")

  expected <- predict(reference, type = "quantile", p = 0.5)
  expect_equal(predict(fit)$estimate, unname(expected), tolerance = 1e-6)
})

test_that("factors, interactions, polynomials, weights and subsets agree with survreg", {
  skip_without_program()
  patients <- veteran
  patients$celltype <- relevel(patients$celltype, "adeno")
  patients$w <- rep_len(c(1, 2.5), nrow(patients))
  formula <- Surv(time, status) ~ celltype * factor(trt) + poly(karno, 2) + log(age)
  fit <- suppressWarnings(
    lifetime_fit(formula, patients, "weibull", weights = w, subset = age > 40, interval = "none")
  )
  reference <- tight_survreg(formula, patients, weights = w, subset = age > 40)
  expect_weibull(fit, reference)

  new <- patients[c(100, 3, 100, 50), ]
  new$age[4] <- NA
  ours <- predict(fit, new, p = c(0.1, 0.9), se.fit = TRUE)
  theirs <- predict(reference, new[1:3, ], type = "quantile", p = c(0.1, 0.9), se.fit = TRUE)
  expect_equal(ours$karno, rep(new$karno, each = 2))
  expect_equal(ours$estimate, c(t(theirs$fit), NA, NA), tolerance = 1e-6)
  expect_equal(ours$se, c(t(theirs$se.fit), NA, NA), tolerance = 1e-5)
  expect_error(predict(fit, new["age"]), "celltype", class = "lifetime_input_error")
})

test_that("awkward names of levels and variables survive", {
  skip_without_program()
  skip_if_not(l10n_info()[["UTF-8"]], "R itself respells such names outside a UTF-8 locale")
  patients <- data.frame(time = veteran$time, status = veteran$status, left = veteran$age)
  patients$kind <- factor(veteran$celltype, labels = c("first", awkward[1:3]))
  patients$`Dose (mg), at 1` <- veteran$karno
  patients$Left <- veteran$trt
  formula <- Surv(time, status) ~ kind + `Dose (mg), at 1` + left + Left
  fit <- lifetime_fit(formula, patients, "weibull", interval = "wald")
  reference <- tight_survreg(formula, patients)
  expect_weibull(fit, reference)
  expect_equal(rownames(confint(fit)), names(coef(fit)))
  expect_equal(summary(fit)$tests$null, paste("without", names(coef(fit))[-(1:2)]))

  new <- patients[c(1, 20, 50, 60), ]
  expected <- predict(reference, new, type = "quantile", p = 0.5)
  expect_equal(predict(fit, new)$estimate, unname(expected), tolerance = 1e-6)

  name <- paste0("time:kind", awkward[2])
  held <- update(fit, fix = setNames(0.25, name))
  expect_identical(coef(held)[[name]], 0.25)
})

test_that("covariates can act on the hazard, and on a parameter", {
  skip_without_program()
  reference <- tight_survreg(Surv(futime, fustat) ~ age, ovarian)
  fit <- lifetime_fit(
    Surv(futime, fustat) ~ age, ovarian, "weibull", acts_on = "hazard", interval = "none"
  )
  ratio <- -coef(reference)[["age"]] / reference$scale
  expect_equal(coef(fit)[["hazard:age"]], ratio, tolerance = 1e-6)

  # A shape for each treatment is what strata() means to survreg().
  strata <- tight_survreg(Surv(futime, fustat) ~ age + strata(rx), ovarian)
  fit <- lifetime_fit(
    Surv(futime, fustat) ~ age, ovarian, "weibull", regress = shape ~ factor(rx),
    at = data.frame(age = 60, rx = 2), target = "b10", interval = "none"
  )
  expect_equal(c(logLik(fit)), strata$loglik[2], tolerance = 1e-8)
  expect_equal(coef(fit)[["shape:factor(rx)2"]], -diff(log(strata$scale))[[1]], tolerance = 1e-5)
  expect_output(print(fit), "quantile(0.1) at age=60, rx=2", fixed = TRUE)
})

test_that("arrhenius() is the program's", {
  skip_without_program()
  units <- data.frame(hours = hours, temp = c(125, 125, 105, 125, 105, 85, 105, 85))
  path <- withr::local_tempfile(fileext = ".csv")
  write.csv(units, path, row.names = FALSE)
  ours <- lifetime_fit(hours ~ arrhenius(temp), units, "lognormal", interval = "none")
  theirs <- suppressMessages(
    lifetime_fit(path, model = "lognormal", regress = time ~ arrhenius(temp), interval = "none")
  )
  slope <- coef(lm(log(hours) ~ I(1 / (8.617333262e-5 * (temp + 273.15))), units))[[2]]
  expect_equal(coef(ours)[["time:arrhenius(temp)"]], slope, tolerance = 1e-6)
  expect_equal(coef(theirs), coef(ours), tolerance = 1e-6)
  new <- data.frame(temp = c(90, 100, 90))
  expect_equal(predict(theirs, new), predict(ours, new), tolerance = 1e-6)
})

test_that("rows with missing values are reported", {
  skip_without_program()
  formula <- Surv(time, status) ~ ph.ecog
  expect_warning(
    fit <- lifetime_fit(formula, lung, "weibull", interval = "none"),
    "Left out 1 row with missing values: 14", class = "lifetime_dropped_rows"
  )
  expect_weibull(fit, tight_survreg(formula, lung))
  expect_output(print(fit), "Left out 1 row")
  expect_error(lifetime_fit(formula, lung, "weibull", na.action = na.fail), "missing values")
  expect_error(lifetime_fit(formula, lung, "weibull", na.action = na.pass), "row 14")
})
