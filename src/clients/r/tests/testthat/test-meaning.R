# Data that R would readily take for something else. An exponential's mean is the sample's.

lives <- data.frame(t = c(1, 3, 8, 12), x = c(1, 1, 2, 2))

exponential <- function(...) lifetime_fit(..., model = "exponential", interval = "none")

mean_at <- function(fit, ...) predict(fit, data.frame(...), type = "mean")$estimate

test_that("an argument that passes through ... sees the variables where it was written", {
  skip_without_program()
  least <- 0
  passing <- function(..., least = 2) lapply(1, function(i) exponential(...))[[1]]
  above <- function(least) passing(t ~ 1, lives, subset = t > least)
  expect_equal(coef(above(5)), c(rate = 1 / 10))
})

test_that("two formulas cannot give one name to different columns", {
  data <- transform(lives, x = factor(x), x2 = c(5, 6, 7, 9))
  expect_error(lifetime_fit(t ~ x2, data, "weibull", regress = shape ~ x), "named 'x2'")
})

test_that("contrasts outlive an unused level, or their loss is told", {
  skip_without_program()
  data <- transform(lives, x = factor(x, 1:3))
  contrasts(data$x) <- "contr.sum"
  expect_equal(coef(exponential(t ~ x, data))[["time:x1"]], log(2 / 10) / 2)
  contrasts(data$x) <- contr.sum(3)
  expect_warning(exponential(t ~ x, data), "contrasts of x are dropped")
})

test_that("durations keep their units", {
  skip_without_program()
  days <- as.difftime(lives$x, units = "days")
  fit <- exponential(lives$t ~ days)
  expect_equal(mean_at(fit, days = as.difftime(48, units = "hours")), 10)
  expect_error(mean_at(fit, days = Sys.Date()), "must be a difftime")
  expect_error(exponential(list(days, as.difftime(1:3, units = "hours"))), "different units")
})

test_that("64-bit integers are numbers", {
  skip_without_program()
  # As in the package bit64, whose n has the bits of n times the least double.
  least <- 2^-1074
  registerS3method("as.double", "integer64", function(x, ...) unclass(x) / least)
  long <- function(x) structure(x * least, class = "integer64")
  fit <- exponential(t ~ long(x), lives)
  expect_equal(mean_at(fit, x = 2), 10)
  garbled <- structure(cbind(1:3, 1) * least, type = "right", class = "Surv")
  expect_error(exponential(garbled), "64-bit")
})

test_that("new rows take nothing from the workspace, or from each other", {
  skip_without_program()
  x <- c(2, 1)
  shift <- 1
  fit <- exponential(t ~ I(x - shift), lives)
  expect_equal(mean_at(fit, x = 2), 10)
  expect_error(mean_at(fit, other = 1:2), "a value for each of x")
  expect_error(mean_at(exponential(t ~ I(x - mean(x)), lives), x = 2), "depends on the other rows")
})

test_that("some of the groups do not get the test of all", {
  skip_without_program()
  fits <- exponential(list(hours, hours, 9 * hours))
  expect_error(lifetime_table(fits[1:2], "groups"), "all the groups")
})

test_that("update() changes the formula and other arguments", {
  skip_without_program()
  fit <- lifetime_fit(t ~ 1, lives, "exponential", subset = t > 1)
  expect_equal(coef(update(fit, . ~ . + x, subset = NULL))[["time:x"]], log(10 / 2))
})
