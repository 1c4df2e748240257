predict.lifetime_fit <- function(object, newdata = NULL, type = NULL, times = NULL, p = NULL,
                                 interval = "none", level = NULL,
                                 se.fit = FALSE, ...) { # nolint: object_name.
  wanted <- predicted_quantity(type, times, p)
  predictions(list(object), no_keys, newdata, wanted, interval, level, se.fit, list(...))
}

predict.lifetime_fits <- function(object, newdata = NULL, type = NULL, times = NULL, p = NULL,
                                  interval = "none", level = NULL,
                                  se.fit = FALSE, ...) { # nolint: object_name.
  wanted <- predicted_quantity(type, times, p)
  predictions(object, fit_keys(object), newdata, wanted, interval, level, se.fit, list(...))
}

# The name of each type's argument, and of its column in the result.
prediction_types <- c(survival = "time", hazard = "time", rmst = "time", quantile = "p", mean = "")

predicted_quantity <- function(type, times, p) {
  type <- type %||% if (is.null(times)) "quantile" else "survival"
  if (!is_string(type) || !type %in% names(prediction_types)) {
    fail("`type` must be one of ", listed(names(prediction_types)), ".")
  }
  column <- prediction_types[[type]]
  given <- without_nulls(list(time = times, p = p %||% if (type == "quantile") 0.5))
  check_prediction_values(type, column, given)
  if (type == "mean") {
    # Its other name, since "mean" may be a parameter.
    return(list(targets = "mttf", index = 1))
  }
  texts <- sprintf("%s(%s)", type, exact(given[[1]]))
  list(targets = unique(texts), index = match(texts, unique(texts)), columns = given)
}

check_prediction_values <- function(type, column, given) {
  takes <- switch(column, time = "`times`, and no `p`", p = "`p`, and no `times`", "neither")
  if (paste(names(given), collapse = " ") != column) {
    fail("Of `times` and `p`, type = \"", type, "\" takes ", takes, ".")
  }
  for (values in given) {
    if (!is.numeric(values) || length(values) == 0 || anyNA(values)) {
      fail("`times` and `p` must be numbers, with none missing.")
    }
  }
}

predictions <- function(fits, keys, newdata, wanted, interval, level, with_se, options) {
  if (!is_string(interval) || grepl(",", interval)) {
    fail("`interval` must be \"none\" or one method, such as \"log-wald\" or \"profile\".")
  }
  settings <- prediction_settings(fits, newdata)
  changes <- c(list(target = wanted$targets, interval = interval, at = NULL), options)
  changes$level <- level
  fits <- refit(fits, changes, if (!is.null(settings$at)) settings)

  # The program answers for each distinct setting in turn, with each distinct target.
  row <- rep(seq_along(settings$index), each = length(wanted$index))
  place <- (settings$index[row] - 1) * length(wanted$targets) + wanted$index
  answers <- nested_frame(fits, keys, function(fit) {
    records <- predicted_records(fit, max(place, na.rm = TRUE))
    lapply(records[place], `%||%`, no_record)
  })
  answers <- warn_of_doubts(answers)

  asked <- cbind_frames(
    settings$shown[rep(row, length(fits)), , drop = FALSE],
    lapply(wanted$columns, rep_len, nrow(answers))
  )
  shown <- c("estimate", if (with_se) "se", if (interval != "none") c("lower", "upper", "note"))
  cbind_frames(answers[names(keys(fits[[1]]))], asked, answers[shown])
}

prediction_settings <- function(fits, newdata) {
  source <- fits[[1]]$analysis$source
  if (is.null(source$design) && is.null(source$file[["regress"]])) {
    # Without covariates every row of `newdata` has the same law.
    if (!is.null(newdata) && (!is.data.frame(newdata) || nrow(newdata) == 0)) {
      fail("`newdata` must be a data frame with rows. Times go in `times`, and shares in `p`.")
    }
    rows <- nrow(newdata) %||% 1
    return(list(shown = data.frame(row.names = seq_len(rows)), index = rep(1, rows)))
  }
  settings <- if (is.null(newdata)) own_settings(fits) else new_settings(source$design, newdata)
  if (nrow(settings$at) == 0) {
    fail("`newdata` has no row with a value for every covariate.")
  }
  settings
}

own_settings <- function(fits) {
  fit <- fits[[1]]
  design <- source_of_groups(fit$analysis$source, fit$group)$design
  if (is.null(design) || length(fits) > 1) {
    fail("Give the covariates in `newdata`.")
  }
  matrix_settings(design, design$variables, design$matrix)
}

# By position, since the program respells the targets.
predicted_records <- function(fit, expected) {
  result <- fit$result
  if (length(result$estimates) + length(result$targets) == 0) {
    return(list())
  }
  records <- target_records(fit)
  if (length(result$targets) != expected) {
    fail(
      "lifetime gave ", length(result$targets), " of the ", expected, " predictions. ",
      "It ignores case in labels.",
      class = "lifetime_failure"
    )
  }
  utils::tail(records, expected)
}

# Where names clash the later column keeps its own, so that `estimate` is always the prediction.
cbind_frames <- function(...) {
  columns <- do.call(c, lapply(list(...), as.list))
  names <- rev(make.unique(rev(as.character(names(columns)))))
  rows <- if (length(columns) > 0) NROW(columns[[1]]) else 0
  structure(columns, names = names, row.names = seq_len(rows), class = "data.frame")
}
