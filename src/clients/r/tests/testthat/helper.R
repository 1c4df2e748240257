skip_without_program <- function() {
  testthat::skip_if_not(lifetime_available(), "the lifetime program was not found")
  testthat::skip_if_not_installed("survival")
}

hours <- c(12.5, 31, 47.25, 58, 76, 90.5, 131, 204)

awkward <- c(
  "a, \"b\" 'c'", "$(touch gone); `x` ~ y=1", "Z\u00fcrich \u5317\u4eac", "z\u00fcrich \u5317\u4eac"
)

# survreg() stops early by default, and the tests compare six digits.
tight_survreg <- function(...) {
  call <- match.call()
  call[[1]] <- quote(survival::survreg)
  call$control <- survival::survreg.control(rel.tolerance = 1e-13, maxiter = 100)
  eval(call, parent.frame())
}

# survreg() has the logarithm of Weibull's scale as its intercept, and 1 / shape as its scale.
expect_weibull <- function(fit, reference) {
  slopes <- coef(reference)[-1]
  names(slopes) <- sprintf("time:%s", names(slopes))
  expected <- c(shape = 1 / reference$scale, scale = exp(coef(reference)[[1]]), slopes)
  testthat::expect_equal(coef(fit) / expected, expected / expected, tolerance = 1e-6)
  testthat::expect_equal(c(logLik(fit)), c(logLik(reference)), tolerance = 1e-8)
}

# A stand-in for the program, whose body is R code.
local_program <- function(body, envir = parent.frame()) {
  testthat::skip_on_os("windows")
  script <- withr::local_tempfile(.local_envir = envir)
  path <- withr::local_tempfile(.local_envir = envir)
  writeLines(deparse(body), script)
  rscript <- shQuote(file.path(R.home("bin"), "Rscript"))
  command <- paste("exec", rscript, "--vanilla --default-packages=base", shQuote(script), "\"$@\"")
  writeLines(c("#!/bin/sh", command), path)
  Sys.chmod(path, "755")
  withr::local_options(orleanslifetime.program = path, .local_envir = envir)
}

# Another R session, which can be interrupted or given another locale.
start_r <- function(code, variables = character(), envir = parent.frame()) {
  script <- withr::local_tempfile(.local_envir = envir)
  writeLines(c("library(orleanslifetime)", deparse(code)), script)
  variables <- c(
    "current", variables,
    R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep), R_TESTS = "",
    LIFETIME_PROGRAM = program_path()
  )
  session <- processx::process$new(
    file.path(R.home("bin"), "Rscript"), c("--vanilla", script),
    stdout = "|", stderr = "2>&1", env = variables
  )
  withr::defer(session$kill(), envir)
  session
}

wait_until <- function(condition, seconds = 60) {
  deadline <- Sys.time() + seconds
  while (!isTRUE(condition())) {
    if (Sys.time() > deadline) stop("Waited ", seconds, " s in vain.")
    Sys.sleep(0.05)
  }
}

# Interrupts the code once its progress shows work that is done, and gives what it then printed.
interrupt_at_progress <- function(code) {
  testthat::skip_on_os("windows")
  session <- start_r(bquote({
    assignInNamespace("quiet_seconds", 0, "orleanslifetime")
    assignInNamespace("log_seconds", 0, "orleanslifetime")
    tryCatch(.(code), interrupt = function(condition) cat("caught\n"))
  }))
  output <- ""
  wait_until(function() {
    output <<- paste0(output, session$read_output())
    grepl("lifetime: [1-9][0-9]* of", output) || !session$is_alive()
  })
  session$interrupt()
  session$wait(20000)
  paste0(output, session$read_all_output())
}

# The server chooses its HTTP port and prints it. Its silo's port it cannot choose, so try a few.
local_server <- function(token, envir = parent.frame()) {
  for (silo_port in 20000 + Sys.getpid() %% 1000 * 10 + 0:4) {
    log <- withr::local_tempfile(.local_envir = envir)
    arguments <- c(
      "serve", "--urls", "http://127.0.0.1:0", "--silo-port", silo_port, "--gateway-port", "0",
      "--state", withr::local_tempdir(.local_envir = envir), "--workers", "1"
    )
    server <- processx::process$new(
      program_path(), arguments,
      stdout = log, stderr = "2>&1", env = c("current", LIFETIME_TOKEN = token)
    )
    withr::defer(server$kill(), envir)
    wait_until(function() grepl("Serving http", read_text(log)) || !server$is_alive())
    if (server$is_alive()) {
      return(sub(".*Serving (http://[0-9.:]+).*", "\\1", read_text(log)))
    }
  }
  stop("The server did not start: ", read_text(log))
}
