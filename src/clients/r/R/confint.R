confint.lifetime_fit <- function(object, parm = NULL, level = NULL, method = NULL, ...) {
  rows <- interval_rows(list(object), no_keys, parm, level, method, list(...))
  if (all(is.na(rows$target))) {
    fail("There are no limits, since there is no estimate.", class = "lifetime_no_estimate")
  }
  level <- level %||% own_level(object)
  side <- list(...)[["side"]] %||% object$analysis$options[["side"]] %||% "two"
  below <- switch(side, lower = 1 - level, upper = 0, (1 - level) / 2)
  shares <- format(100 * c(below, below + level), trim = TRUE, drop0trailing = TRUE, digits = 6)
  matrix(c(rows$lower, rows$upper), ncol = 2, dimnames = list(rows$target, paste(shares, "%")))
}

confint.lifetime_fits <- function(object, parm = NULL, level = NULL, method = NULL, ...) {
  interval_rows(object, fit_keys(object), parm, level, method, list(...))
}

interval_rows <- function(fits, keys, parm, level, method, options) {
  if (!is.null(method) && (!is_string(method) || grepl(",|^none$", method))) {
    fail("`method` must be one interval method, such as \"profile\" or \"bca\".")
  }
  known <- known_targets(fits)
  parm <- named_targets(parm, known)
  new <- setdiff(parm, known$all)
  own <- own_methods(fits)
  method <- method %||% own[1][!is.na(own[1])]

  is_held <- any(method %in% own) && all(level == own_level(fits[[1]]))
  if (!is_held || length(new) + length(options) > 0) {
    fits <- refit(fits, interval_changes(fits, parm, known, level, method, options))
  }
  rows <- nested_frame(fits, keys, function(fit) {
    chosen_records(target_records(fit), parm, known, method)
  })
  warn_of_doubts(rows)
}

# Targets cost work, so the fit's own are dropped unless one of them is wanted.
interval_changes <- function(fits, parm, known, level, method, options) {
  keeps_own <- any(parm %in% setdiff(known$all, known$parameters))
  targets <- c(if (keeps_own) fits[[1]]$analysis$options[["target"]], setdiff(parm, known$all))
  changes <- list(interval = if (length(method) > 0) method)
  changes["target"] <- list(if (length(targets) > 0) targets)
  if (length(targets) == 0 && !keeps_own) {
    changes["at"] <- list(NULL)
  }
  changes$level <- level
  changes[names(options)] <- options
  changes
}

own_level <- function(fit) fit$analysis$options[["level"]] %||% 0.95

own_methods <- function(fits) {
  methods <- lapply(fits, function(fit) lapply(fit$result$intervals, `[[`, "method"))
  unique(as.character(unlist(methods)))
}

# One fit with an estimate has the names of all.
known_targets <- function(fits) {
  fit <- Find(function(fit) length(fit$result$estimates) > 0, fits) %||% fits[[1]]
  all <- vapply(target_records(fit), `[[`, "", "target")
  others <- vapply(fit$result$targets, target_label, "", fit)
  all <- unique(all[!is.na(all)])
  list(all = all, parameters = setdiff(all, others), fixed = fixed_names(fit))
}

# "age" is short for "time:age", where nothing else has that name.
named_targets <- function(parm, known) {
  if (is.null(parm)) {
    return(setdiff(known$parameters, known$fixed))
  }
  if (!is.character(parm)) {
    parm <- known$parameters[parm]
  }
  if (anyNA(parm) || length(parm) == 0) {
    fail("`parm` must name targets, or number some of ", listed(known$parameters), ".")
  }
  short <- sub("^[^:]*:", "", known$parameters)
  unambiguous <- !short %in% c(short[duplicated(short)], known$all)
  replaced(parm, short[unambiguous], known$parameters[unambiguous])
}

# The program respells targets, as b10 to quantile(0.1). New ones follow those that were known.
chosen_records <- function(records, parm, known, method) {
  methods <- vapply(records, `[[`, "", "method")
  records <- records[is.na(methods) | length(method) == 0 | methods %in% method]
  targets <- vapply(records, `[[`, "", "target")
  places <- match(parm, targets)
  if (anyNA(places)) {
    others <- which(!targets %in% c(known$parameters, parm))
    fills_gaps <- length(others) == sum(is.na(places))
    places <- if (fills_gaps) replace(places, is.na(places), others) else c(places, others)
  }
  chosen <- records[places[!is.na(places)]]
  if (length(chosen) > 0) chosen else list(no_record)
}
