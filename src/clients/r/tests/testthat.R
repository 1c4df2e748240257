library(testthat)
library(orleanslifetime)

tests <- as.data.frame(test_check("orleanslifetime", stop_on_failure = FALSE))
failed <- tests$failed > 0 | tests$error | tests$warning > 0
skipped <- tests$skipped & !failed

# For tools/check, which takes a skip as a failure.
counts <- Sys.getenv("ORLEANSLIFETIME_TEST_COUNTS")
if (nzchar(counts)) {
  writeLines(paste(sum(!failed & !skipped), sum(failed), sum(skipped)), counts)
}
stopifnot(!any(failed))
