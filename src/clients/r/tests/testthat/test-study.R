test_that("a study's coverage is that of theory, and its rows add up to it", {
  skip_without_program()
  study <- lifetime_study(
    model = "exponential", truth = c(rate = 2), sample_sizes = 5, replicas = 4000,
    intervals = "wald", state = withr::local_tempdir()
  )
  # The estimate is 2 n / G, with G a gamma variable of shape n.
  exact <- diff(pgamma(5 * (1 + c(-1, 1) * qnorm(0.975) / sqrt(5)), 5))
  expect_s3_class(study, "data.frame")
  expect_identical(study$sample_size, 5L)
  expect_lt(abs(study$coverage - exact), 4 * sqrt(exact * (1 - exact) / 4000))
  expect_equal(mean(lifetime_table(study, "rows")$covers), study$coverage)
  expect_equal(lifetime_table(study, "cells")$truth_rate, 2)

  skip_if_not_installed("rsvg")
  expect_named(withr::with_pdf(NULL, plot(study)), "coverage-rate")
})

test_that("a list, YAML text and a file with its own law are one study", {
  skip_without_program()
  law <- c("name: mine", "parameters: { theta: positive }", "survival: exp(-x / theta)")
  folder <- withr::local_tempdir()
  writeLines(c("# Mine.", "---", law), file.path(folder, "my law.yaml"))
  lines <- c("model: mine", "truth: { theta: 3 }", "sampleSizes:", "  - 4", "replicas: 2000")
  writeLines(c("define: my law.yaml  # beside", lines), file.path(folder, "study.yaml"))

  from_list <- lifetime_study(list(
    model = "mine", truth = data.frame(theta = 3), sampleSizes = 10, replicas = 2000,
    define = list(name = "mine", parameters = c(theta = "positive"), survival = "exp(-x / theta)")
  ))
  from_file <- lifetime_study(file.path(folder, "study.yaml"), sample_sizes = 10)
  from_text <- lifetime_study(
    paste0("  ", lines, collapse = "\n"), sample_sizes = 10, define = paste(law, collapse = "\n")
  )
  # The mean of ten is unbiased, with a standard deviation of theta / sqrt(10).
  expect_lt(abs(from_list$mean - 3), 4 * 3 / sqrt(10 * 2000))
  expect_identical(from_file$mean, from_list$mean)
  expect_identical(from_text$mean, from_list$mean)
})

test_that("a mistake in a study is an error with its line", {
  skip_without_program()
  expect_error(
    lifetime_study("model: weibull\ntruth: { shape: 2, scale: 1 }\nsampleSize: [10]"),
    "line 3", class = "lifetime_input_error"
  )
  expect_error(lifetime_study("no-such.yaml"), "no file", class = "lifetime_input_error")
})

test_that("an interrupt keeps what is stored, and the same call resumes", {
  skip_without_program()
  replicas <- 6000
  call <- bquote(lifetime_study(
    model = "exponential", truth = c(rate = 1), sample_sizes = 50, replicas = .(replicas),
    intervals = "percentile", state = .(withr::local_tempdir()), workers = 1
  ))
  expect_match(interrupt_at_progress(call), "the same call resumes the study.\ncaught")

  study <- eval(call)
  stored <- lifetime_table(study, "run")$resumed_replicas
  expect_gt(stored, 0)
  expect_lt(stored, replicas)
  expect_equal(study$count, replicas)
})
