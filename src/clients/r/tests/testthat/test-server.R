token <- "a-token-for-these-tests-alone-0123456789"
server <- if (lifetime_available()) local_server(token, environment())

test_that("a server fits and compares with no program here, and the token is not saved", {
  skip_without_program()
  withr::local_options(orleanslifetime.program = "no-such-program")
  samples <- setNames(list(hours, 2 * hours), awkward[2:3])
  fits <- lifetime_fit(samples, model = "exponential", server = server, token = token)
  expect_equal(coef(fits)[, "rate"], 1 / sapply(samples, mean))
  expect_equal(predict(fits, type = "mean")$estimate, mean(hours) * 1:2)
  expect_length(grepRaw(token, serialize(fits, NULL), fixed = TRUE), 0)

  withr::local_envvar(LIFETIME_SERVER = server)
  ranking <- lifetime_compare(hours, model = "exponential")
  expect_equal(ranking$log_likelihood, -8 * log(mean(hours)) - 8)
})

test_that("a server's errors and warnings become R's", {
  skip_without_program()
  fit <- function(x, ...) lifetime_fit(x, model = "weibull", server = server, ...)
  expect_error(fit(hours, token = "wrong"), "token", class = "lifetime_server_error")
  expect_error(fit(c(1, -2), token = token), "^Row 2", class = "lifetime_input_error")
  expect_warning(fit(Surv(hours, hours < 0)), "No estimate", class = "lifetime_warning")
})

test_that("an interrupt stops a server's bootstrap", {
  skip_without_program()
  output <- interrupt_at_progress(bquote(lifetime_fit(
    .(hours), model = "gamma", interval = "double-percentile", outer = 99999,
    server = .(server), token = .(token)
  )))
  expect_match(output, "caught")
  is_idle <- function() json_in(http(server, "GET", "silos"))[[1]]$busyWorkers == 0
  expect_error(wait_until(is_idle, seconds = 10), NA)
})

test_that("a server runs a study, and gives its rows", {
  skip_without_program()
  withr::local_options(orleanslifetime.program = "no-such-program")
  text <- "model: exponential\ntruth: { rate: 1 }\nsampleSizes: [10]\nintervals: [log-wald]"
  study <- lifetime_study(text, replicas = 1000, server = server, token = token)
  exact <- diff(pgamma(10 * exp(c(-1, 1) * qnorm(0.975) / sqrt(10)), 10))
  expect_lt(abs(study$coverage - exact), 4 * sqrt(exact * (1 - exact) / 1000))
  expect_equal(nrow(lifetime_table(study, "rows")), 1000)
})

test_that("an interrupt cancels a server's study", {
  skip_without_program()
  output <- interrupt_at_progress(bquote(lifetime_study(
    name = "long", model = "weibull", truth = c(shape = 2, scale = 1), sample_sizes = 30,
    replicas = 1e6, intervals = "percentile", server = .(server), token = .(token)
  )))
  expect_match(output, "caught")
  studies <- json_in(http(server, "GET", "studies"))
  study <- Find(function(each) each$name == "long", studies)
  expect_identical(study$status, "cancelled")
  expect_gt(study$progress$done, 0)
})

test_that("a token may be in a file, and an argument overrules the variables", {
  skip_without_program()
  withr::local_envvar(LIFETIME_SERVER = server)
  rm(list = ls(tokens), envir = tokens)
  study <- list(model = "exponential", truth = c(rate = 1), sample_sizes = 5, replicas = 3)
  # The server would refuse these, which have no token.
  expect_equal(lifetime_study(study, server = "", workers = 1)$count, 3)
  expect_equal(lifetime_study(study, state = withr::local_tempdir(), workers = 1)$count, 3)

  withr::local_envvar(LIFETIME_TOKEN_FILE = withr::local_tempfile(lines = token))
  expect_equal(coef(lifetime_fit(hours, model = "exponential")), c(rate = 1 / mean(hours)))
})
