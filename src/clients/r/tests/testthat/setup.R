# No test may reach the user's server, or touch the user's studies.
withr::local_envvar(
  LIFETIME_SERVER = NA, LIFETIME_TOKEN = NA, LIFETIME_TOKEN_FILE = NA,
  LIFETIME_STATE = withr::local_tempdir(.local_envir = teardown_env()),
  .local_envir = teardown_env()
)
withr::local_options(orleanslifetime.progress = FALSE, .local_envir = teardown_env())

if (requireNamespace("survival", quietly = TRUE)) {
  library(survival)
}
