lifetime_compare <- function(x, data = NULL, model = NULL, ...,
                             subset = NULL, weights = NULL, count = NULL,
                             entry = NULL, seen_by = NULL, group = NULL,
                             na.action = getOption("na.action", "na.omit"), # nolint: object_name.
                             acts_on = "time", regress = NULL,
                             rank = NULL, estimator = NULL, define = NULL, model_list = NULL,
                             server = NULL, token = NULL, cluster = NULL, workers = NULL,
                             progress = getOption("orleanslifetime.progress", TRUE)) {
  rows <- row_arguments(environment(), data)
  source <- new_source(x, data, rows, na.action, acts_on, regress)
  models <- unname(c(model, listed_models(model_list)))
  options <- list(model = models, rank = rank, estimator = estimator, define = define, ...)
  connection <- new_connection(server, token, cluster, workers, progress)
  analysis <- new_analysis("comparisons", source, options, connection)
  state <- run_first(analysis)

  comparisons <- lapply(state$result[["groups"]] %||% list(state$result), function(comparison) {
    group <- from_program(comparison[["group"]], source$groups)
    list(
      keys = if (length(group) > 0) list(group = group),
      fits = lapply(comparison$fits, new_fit, group, analysis, state),
      tests = comparison$likelihoodRatioTests
    )
  })
  warn_of_empty_groups(source)
  origin <- list(analysis = analysis, comparisons = comparisons, warnings = state$warnings)
  ranking <- comparison_tables$ranking(origin)
  structure(ranking, origin = origin, text = state$text, class = comparison_class)
}

comparison_class <- c("lifetime_comparison", "data.frame")

listed_models <- function(path) {
  if (is.null(path)) {
    return(NULL)
  }
  if (!is_file(path)) {
    fail("`model_list` must be a file with a model on each line.")
  }
  lines <- trimws(sub("#.*", "", split_lines(read_text(path))))
  lines[nzchar(lines)]
}

warn_of_empty_groups <- function(source) {
  empty <- setdiff(names(source$groups), source$units$group)
  if (length(empty) > 0) {
    warn("These samples have no lifetimes, and so no rows: ", listed(empty))
  }
}

# The records that `records_of` gives for each model of each group.
compared_frame <- function(origin, records_of) {
  nested_frame(origin$comparisons, function(each) each$keys, function(comparison) {
    records <- lapply(comparison$fits, function(fit) {
      keys <- list(
        model = compared_name(fit), estimator = fit$result$estimator, status = fit$result$status
      )
      lapply(records_of(fit), function(record) c(keys, record))
    })
    unlist(records, recursive = FALSE)
  })
}

# With its fixed values, as in weibull[shape=2], so that it differs from the free model.
compared_name <- function(fit) {
  fixed <- fixed_names(fit)
  if (length(fixed) == 0) {
    return(fit$result$model)
  }
  values <- coef(fit)[fixed]
  # A fit without an estimate does not give its fixed values.
  texts <- ifelse(is.na(values), "?", sprintf("%.15g", values))
  paste0(fit$result$model, "[", paste0(fixed, "=", texts, collapse = ","), "]")
}

comparison_tables <- list(
  ranking = function(origin) {
    compared_frame(origin, function(fit) {
      record <- statistics_record(fit)
      record <- record[!names(record) %in% c("units", "failures")]
      list(append(record, list(akaike_weight = number(fit$result$akaikeWeight)), after = 2))
    })
  },
  estimates = function(origin) {
    compared_frame(origin, function(fit) {
      lapply(target_records(fit), `[`, names(no_estimate))
    })
  },
  tests = function(origin) {
    nested_frame(origin$comparisons, function(each) each$keys, function(each) {
      test_records(each$tests, origin$analysis$source)
    })
  }
)
