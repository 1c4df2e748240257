# Most of these are refused before any program is needed.

test_that("formulas that mean another model are refused", {
  units <- data.frame(hours = hours, x = 1:8)
  refuse <- function(formula, text) {
    expect_error(lifetime_fit(formula, units, "weibull"), text, class = "lifetime_input_error")
  }
  refuse(hours ~ strata(x), "strata")
  refuse(hours ~ x:survival::strata(x), "strata")
  refuse(hours ~ offset(x), "offset")
  refuse(hours ~ x + cluster(x), "cluster")
  refuse(hours ~ frailty.gamma(x), "frailty")
  refuse(hours ~ x - 1, "intercept")
  refuse(~x, "on its left")
})

test_that("data that cannot be lifetimes are refused", {
  refuse <- function(text, ...) {
    expect_error(lifetime_fit(..., model = "weibull"), text, class = "lifetime_input_error")
  }
  refuse("which columns", data.frame(hours, status = 1))
  refuse("not a factor", factor(hours))
  refuse("no lifetimes", numeric())
  refuse("Row 2: the time is infinite", c(1, Inf))
  refuse("no file", "no-such.csv")
  refuse("2 values for 8 rows", hours, weights = 1:2)
  refuse("`subset` must be", hours, subset = 9)
  refuse("Two samples are named 'a'", list(a = 1, a = 2))
  refuse("how to read a file", hours, status = "x")
  refuse("`server` must be", hours, server = "file:///tmp")
  expect_error(lifetime_fit(hours, "weibull"), "model = ", class = "lifetime_input_error")

  skip_if_not_installed("survival")
  refuse("multi-state", Surv(1:3, factor(c("none", "wear", "shock"))))
})

test_that("the program's errors name R's rows and arguments", {
  skip_without_program()
  expect_error(
    lifetime_fit(list(a = hours, `b, c` = c(1, -2)), model = "weibull"),
    "^Row 2 of sample 'b, c': a time is negative", class = "lifetime_input_error"
  )
  expect_error(lifetime_fit(hours, model = "weibull", outr = 9), "Did you mean 'outer'")
  expect_error(lifetime_fit(hours, model = "weibull", gof_bootstrap = -1), "`gof_bootstrap`")
})

test_that("only options are reworded", {
  expect_identical(
    reword_options("Give --seen-by or --estimator mps, not '--level 2'. It's a--b (--weight)."),
    "Give `seen_by` or `estimator = \"mps\"`, not '--level 2'. It's a--b (`weights`)."
  )
})

test_that("a request's JSON reads back to the same values", {
  values <- list(a = 0.1 + 0.2, b = c(x = 1e-310), c = list("q\"\\\n\t\u5317"), d = list(), e = NA)
  expect_identical(
    jsonlite::parse_json(to_json(values)),
    list(a = 0.1 + 0.2, b = list(x = 1e-310), c = values$c, d = list(), e = NULL)
  )
})

test_that("a missing program is explained", {
  withr::local_options(orleanslifetime.program = file.path(tempdir(), "no-such-program"))
  expect_false(lifetime_available())
  expect_error(lifetime_fit(hours, model = "weibull"), "PATH", class = "lifetime_not_found")
})

test_that("a program that dies without reading shows its last words", {
  local_program(quote({
    message("arguments: ", paste(commandArgs(TRUE), collapse = "|"))
    quit(status = 7)
  }))
  expect_error(
    lifetime_fit(1:50000, model = "weibull", cluster = "$(a b)", workers = 1),
    "code 7 and no result. arguments: call|fits|--attached|--workers|1|--cluster|$(a b)",
    fixed = TRUE, class = "lifetime_failure"
  )
})

test_that("progress shows only when the work lasts, and can be switched off", {
  state <- list(status = "running", progress = list(done = 3, total = 12, unit = "resamples"))
  shown <- new_progress(TRUE)
  hidden <- new_progress(FALSE)
  expect_silent(shown$update(state))
  Sys.sleep(quiet_seconds + 0.05)
  expect_message(shown$update(state), "3 of 12 resamples \\(25%\\)", class = "lifetime_progress")
  expect_silent(hidden$update(state))
})
