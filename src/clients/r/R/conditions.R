# Every condition has a class of its own and a common one, so that callers can catch either.

fail <- function(..., class = "lifetime_input_error") {
  stop(errorCondition(paste0(...), class = c(class, "lifetime_error")))
}

warn <- function(..., class = NULL) {
  warning(warningCondition(paste0(...), class = c(class, "lifetime_warning")))
}

inform <- function(..., class = NULL, end = "\n") {
  condition <- simpleMessage(paste0(..., end))
  class(condition) <- c(class, "lifetime_message", class(condition))
  message(condition)
}

# A thousand samples can earn a thousand warnings, which would bury the first.
most_warnings <- 10

warn_each <- function(warnings) {
  for (text in utils::head(warnings, most_warnings)) {
    warn(text)
  }
  others <- length(warnings) - most_warnings
  if (others > 0) {
    warn("And ", others, " more. lifetime_table(x, \"warnings\") lists those of a result.")
  }
}
