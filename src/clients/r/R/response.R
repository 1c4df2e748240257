# Every kind of response becomes the ages between which each unit failed, and its age at entry.

response_ends <- function(response) {
  if (inherits(response, "Surv")) {
    return(surv_ends(response))
  }
  is_times <- is.numeric(response) || is_duration(response)
  if (!is_times || NCOL(response) != 1) {
    fail("Lifetimes must be a numeric vector or a Surv object, not a ", class(response)[1], ".")
  }
  times <- as.double(response)
  list(left = times, right = times)
}

is_duration <- function(x) inherits(x, "difftime")

surv_ends <- function(response) {
  column <- function(j) as.double(unclass(response)[, j])
  time <- column(1)
  status <- column(ncol(response))
  if (any(status != round(status), na.rm = TRUE)) {
    fail("Surv() has garbled these data, as it does 64-bit integers. Use as.double() on them.")
  }
  switch(attr(response, "type"),
    right = list(left = time, right = ifelse(status == 1, time, Inf)),
    left = list(left = ifelse(status == 1, time, -Inf), right = time),
    counting = list(left = column(2), right = ifelse(status == 1, column(2), Inf), entry = time),
    # Here the status is 0 for right-censored, 1 for exact, 2 for left-censored, 3 for an interval.
    interval = list(
      left = ifelse(status == 2, -Inf, time),
      right = ifelse(status == 0, Inf, ifelse(status == 3, column(2), time))
    ),
    fail(
      "A multi-state Surv object cannot be fitted. Choose the event that counts as a failure, ",
      "as in Surv(time, cause == \"wear\")."
    )
  )
}

# The samples of a list, one after another.
stacked_ends <- function(samples) {
  labels <- names(samples) %||% character(length(samples))
  unnamed <- is.na(labels) | !nzchar(labels)
  labels[unnamed] <- which(unnamed)
  if (anyDuplicated(labels)) {
    fail("Two samples are named '", labels[anyDuplicated(labels)], "'. Give each its own name.")
  }
  # R picks the units of each difference of dates by its size.
  units <- unique(unlist(lapply(samples, function(each) if (is_duration(each)) units(each))))
  if (length(units) > 1) {
    fail("The samples are in different units: ", listed(units), ". Give them the same units().")
  }
  ends <- lapply(unname(samples), response_ends)
  sizes <- vapply(ends, function(each) length(each$left), 0L)
  part <- function(name) lapply(ends, `[[`, name)
  entries <- part("entry")
  group <- factor(rep(seq_along(labels), sizes), seq_along(labels), labels)
  list(
    left = as.double(unlist(part("left"))),
    right = as.double(unlist(part("right"))),
    # A sample without entries was seen from new.
    entry = if (any(lengths(entries) > 0)) unlist(Map(`%||%`, entries, lapply(sizes, numeric))),
    group = group,
    row = paste0(sequence(sizes), " of sample '", group, "'", recycle0 = TRUE)
  )
}
