# The other tables of a result.

lifetime_table <- function(x, name) {
  is_fit <- inherits(x, c("lifetime_fit", "lifetime_fits"))
  tables <- if (is_fit) fit_tables else origin_tables(x)
  names <- c(names(tables), "warnings")
  if (missing(name) || !is_string(name) || !name %in% names) {
    fail("Name one of the tables: ", listed(names, Inf), ".")
  }
  if (is_fit) {
    return(fit_table(x, name))
  }
  origin <- origin_of(x)
  if (name == "warnings") data.frame(warning = origin$warnings) else tables[[name]](origin)
}

origin_tables <- function(x) {
  if (!is.null(origin_of(x)$comparisons)) comparison_tables else study_tables
}

origin_of <- function(x) {
  attr(x, "origin") %||% fail(
    "This needs a result of lifetime_fit(), lifetime_compare() or lifetime_study(), ",
    "with all its columns."
  )
}

fit_table <- function(x, name) {
  fits <- if (inherits(x, "lifetime_fit")) list(x) else x
  keys <- if (inherits(x, "lifetime_fit")) no_keys else fit_keys(x)
  if (name == "warnings") {
    return(nested_frame(fits, keys, function(fit) {
      lapply(fit_warnings(fit), function(text) list(warning = text))
    }))
  }
  rows <- fit_tables[[name]](fits, keys)
  if (is.null(rows$doubtful)) rows else warn_of_doubts(rows)
}

fit_tables <- list(
  estimates = function(fits, keys) nested_frame(fits, keys, target_records),
  ratios = function(fits, keys) nested_frame(fits, keys, ratio_records),
  statistics = function(fits, keys) {
    nested_frame(fits, keys, function(fit) list(statistics_record(fit)))
  },
  tests = function(fits, keys) {
    nested_frame(fits, keys, function(fit) test_records(fit$result$termTests, fit$analysis$source))
  },
  groups = function(fits, keys) {
    analysis <- fits[[1]]$analysis
    if (!setequal(groups_of(fits), analysis$groups)) {
      fail("The test is of all the groups of the call. To test only these, fit only these.")
    }
    records_frame(analysis$tests)
  },
  gaps = function(fits, keys) nested_frame(fits, keys, gap_records),
  maxima = function(fits, keys) nested_frame(fits, keys, maximum_records)
)

statistics_record <- function(fit) {
  result <- fit$result
  p_values <- as.list(numbers(result$pValues))
  c(
    result$data[c("units", "failures")],
    list(free_parameters = result$freeParameters, log_likelihood = number(result$logLikelihood)),
    as.list(numbers(result$goodnessOfFit)),
    stats::setNames(p_values, sprintf("%s_p_value", names(p_values)))
  )
}

# The limits are those of the first interval method.
ratio_records <- function(fit) {
  intervals <- interval_records(fit)
  multiplying <- Filter(function(each) !is.null(each$ratioOf), fit$result$coefficients)
  lapply(multiplying, function(each) {
    name <- from_program(each$name, fit$analysis$source$coefficients)
    interval <- Find(function(interval) interval$target == name, intervals) %||% no_interval
    list(
      target = name,
      ratio_of = each$ratioOf,
      ratio = number(each[["ratio"]]),
      lower = exp(interval$lower),
      upper = exp(interval$upper),
      note = interval$note,
      doubtful = interval$doubtful
    )
  })
}

test_records <- function(tests, source) {
  lapply(tests, function(test) {
    list(
      null = reword(test$null, source),
      alternative = test$alternative,
      statistic = number(test$statistic),
      df = test$degreesOfFreedom,
      p_value = number(test$pValue),
      warning = reword(test$warning, source)
    )
  })
}

gap_records <- function(fit) {
  records <- lapply(fit$result$intervals, function(interval) {
    lapply(interval$gaps, function(gap) c(list(target = target_label(interval, fit)), gap))
  })
  unlist(records, recursive = FALSE)
}

maximum_records <- function(fit) {
  lapply(fit$result$otherMaxima, function(maximum) {
    coefficients <- fit$analysis$source$coefficients
    names(maximum$estimates) <- from_program(names(maximum$estimates), coefficients)
    names(maximum)[names(maximum) == "status"] <- "kind"
    maximum
  })
}
