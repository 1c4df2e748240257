# Progress is a message, so that suppressMessages() hides it. Short work shows none.

quiet_seconds <- 2

# A console's line is redrawn, but a log gains a line each time.
console_seconds <- 0.25
log_seconds <- 10

new_progress <- function(wanted) {
  console <- interactive() || isatty(stderr())
  started <- seconds_now()
  due <- if (isTRUE(wanted)) started + quiet_seconds else Inf
  width <- 0
  show <- function(...) inform(..., class = "lifetime_progress", end = if (console) "\r" else "\n")

  update <- function(state) {
    if (seconds_now() >= due && !has_ended(state)) {
      text <- progress_text(state, seconds_now() - started)
      width <<- max(width, nchar(text))
      due <<- seconds_now() + if (console) console_seconds else log_seconds
      show(formatC(text, width = -width))
    }
  }
  close <- function() {
    if (console && width > 0) show(strrep(" ", width))
  }
  list(update = update, close = close)
}

progress_text <- function(state, seconds) {
  progress <- state$progress
  total <- progress$total %||% 0
  work <- if (identical(state$status, "queued")) {
    "queued"
  } else if (total > 0) {
    share <- floor(100 * progress$done / total)
    sprintf("%.0f of %.0f %s (%.0f%%)", progress$done, total, progress$unit %||% "replicas", share)
  } else {
    "working"
  }
  sprintf("lifetime: %s, %.0f s", work, seconds)
}
