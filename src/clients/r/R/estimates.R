# The estimates and intervals of a fit, as records.

estimate_records <- function(fit) {
  result <- fit$result
  parameters <- lapply(names(result$estimates), function(name) {
    list(
      target = name,
      estimate = result$estimates[[name]],
      standardError = result$standardErrors[[name]]
    )
  })
  lapply(c(parameters, result$targets), function(each) {
    list(
      target = target_label(each, fit),
      estimate = number(each$estimate),
      se = number(each$standardError)
    )
  })
}

target_label <- function(record, fit) {
  name <- from_program(record$target, fit$analysis$source$coefficients)
  at <- record[["at"]]
  if (is.null(at)) name else paste(name, "at", setting_label(at, fit$settings))
}

interval_records <- function(fit) {
  lapply(fit$result$intervals, function(interval) {
    list(
      target = target_label(interval, fit),
      method = interval$method,
      level = interval$level,
      lower = interval_end(interval, "lower", "upper", -Inf),
      upper = interval_end(interval, "upper", "lower", Inf),
      note = interval$note %||% "",
      doubtful = length(interval$unresolved) > 0 || length(interval$gaps) > 0
    )
  })
}

# A null end is infinite if it is open, or if the method did give the other. Else it is undefined.
interval_end <- function(interval, side, other, infinity) {
  is_open <- isTRUE(interval[[paste0(side, "Open")]])
  is_beyond <- !is.null(interval[[other]]) && !side %in% interval$unresolved
  as.double(interval[[side]] %||% if (is_open || is_beyond) infinity else NA)
}

no_interval <- list(
  method = NA_character_, level = NA_real_, lower = NA_real_, upper = NA_real_,
  note = "", doubtful = FALSE
)

no_estimate <- list(target = NA_character_, estimate = NA_real_, se = NA_real_)

no_record <- c(no_estimate, no_interval)

# One record for each target and method. A fit without an estimate still has one.
target_records <- function(fit) {
  estimates <- estimate_records(fit)
  intervals <- interval_records(fit)
  limited <- vapply(intervals, `[[`, "", "target")
  # A test without failures has bounds, but no estimates.
  unestimated <- setdiff(limited, vapply(estimates, `[[`, "", "target"))
  estimates <- c(lapply(unestimated, function(name) replace(no_estimate, 1, name)), estimates)
  if (length(estimates) == 0) {
    return(list(no_record))
  }
  fixed <- fixed_names(fit)
  records <- lapply(estimates, function(estimate) {
    own <- intervals[limited == estimate$target]
    if (length(own) == 0) {
      own <- list(replace(no_interval, "note", if (estimate$target %in% fixed) "fixed" else ""))
    }
    lapply(own, function(interval) c(estimate, interval[names(no_interval)]))
  })
  unlist(records, recursive = FALSE)
}

fixed_names <- function(fit) {
  from_program(as.character(fit$result$fixed), fit$analysis$source$coefficients)
}

# What tells the fits of a list apart.
fit_keys <- function(fits) {
  several_estimators <- length(unique(estimators_of(fits))) > 1
  function(fit) {
    without_nulls(list(
      group = fit$group,
      estimator = if (several_estimators) fit$result$estimator,
      status = fit$result$status
    ))
  }
}

no_keys <- function(fit) list()

# Limits that are not what they seem never leave as plain numbers without a word.
warn_of_doubts <- function(rows) {
  doubtful <- rows[rows$doubtful, , drop = FALSE]
  if (nrow(doubtful) > 0) {
    places <- paste0(doubtful$target, " (", doubtful$note, ")")
    if (!is.null(doubtful$group)) {
      places <- paste(places, "in group", doubtful$group)
    }
    warn(
      "These are not plain intervals: ", listed(places), ". An unresolved limit may lie further ",
      "out, and the values in a gap are ruled out.",
      class = "lifetime_doubtful_interval"
    )
  }
  rows[names(rows) != "doubtful"]
}
