lifetime_fit <- function(x, data = NULL, model, ...,
                         subset = NULL, weights = NULL, count = NULL,
                         entry = NULL, seen_by = NULL, group = NULL,
                         na.action = getOption("na.action", "na.omit"), # nolint: object_name.
                         acts_on = "time", regress = NULL, at = NULL,
                         target = NULL, interval = NULL, level = NULL, estimator = NULL,
                         fix = NULL, bounds = NULL, define = NULL,
                         server = NULL, token = NULL, cluster = NULL, workers = NULL,
                         progress = getOption("orleanslifetime.progress", TRUE)) {
  if (missing(model)) {
    fail("Name the model, as in model = \"weibull\".")
  }
  rows <- row_arguments(environment(), data)
  source <- new_source(x, data, rows, na.action, acts_on, regress)
  options <- list(
    model = model, at = at, target = target, interval = interval, level = level,
    estimator = estimator, fix = fix, bounds = bounds, define = define, ...
  )
  connection <- new_connection(server, token, cluster, workers, progress)
  analysis <- new_analysis("fits", source, options, connection)
  state <- run_first(analysis)

  fits <- fits_in(state, analysis)
  if (is.null(state$result[["groups"]]) && is.null(state$result[["fits"]])) {
    fit <- fits[[1]]
    fit$text <- state$text
    # update() needs the call.
    fit$call <- match.call()
    fit$call$token <- NULL
    return(fit)
  }
  analysis$tests <- common_law_tests(state$result)
  analysis$groups <- groups_of(fits)
  structure(fits, names = fit_names(fits), text = state$text, class = "lifetime_fits")
}

# A result holds one fit, or its groups, or either of these for each estimator.
fits_in <- function(state, analysis, groups = analysis$source$groups) {
  fits <- lapply(state$result[["fits"]] %||% list(state$result), function(result) {
    results <- result[["groups"]] %||% list(result)
    if (is.null(groups)) {
      return(lapply(results, function(each) new_fit(each, each[["group"]], analysis, state)))
    }
    Map(new_fit, in_order(results, groups), names(groups), list(analysis), list(state))
  })
  unname(unlist(fits, recursive = FALSE))
}

new_fit <- function(result, group, analysis, state) {
  fit <- list(result = result, group = group, analysis = analysis, settings = state$settings)
  class(fit) <- "lifetime_fit"
  fit
}

# The program never hears of a sample without rows, but the user must.
in_order <- function(results, groups) {
  place <- match(groups, vapply(results, `[[`, "", "group"))
  empty <- c(
    results[[1]][c("model", "estimator", "freeParameters")],
    list(status = "no-data", data = list(units = 0, failures = 0))
  )
  replace(results[place], is.na(place), list(empty))
}

fit_names <- function(fits) {
  groups <- groups_of(fits)
  estimators <- estimators_of(fits)
  if (is.null(groups)) {
    return(estimators)
  }
  if (length(unique(estimators)) > 1) paste(groups, estimators, sep = ":") else groups
}

groups_of <- function(fits) unlist(lapply(unname(fits), `[[`, "group"))

estimators_of <- function(fits) vapply(unname(fits), function(fit) fit$result$estimator, "")

common_law_tests <- function(result) {
  tests <- lapply(result[["fits"]] %||% list(result), `[[`, "likelihoodRatioTests")
  unlist(tests, recursive = FALSE)
}

# These fits again, in the same order, with other options.
refit <- function(fits, changes, settings = NULL) {
  state <- rerun(fits, changes, settings)
  analysis <- fits[[1]]$analysis
  key <- function(fits) paste(groups_of(fits), estimators_of(fits))
  again <- fits_in(state, analysis, analysis$source$groups[groups_sent(fits)])
  again[match(key(fits), key(again))]
}

groups_sent <- function(fits) {
  groups <- names(fits[[1]]$analysis$source$groups)
  groups %in% groups_of(fits)
}

rerun <- function(fits, changes, settings = NULL) {
  analysis <- fits[[1]]$analysis
  source <- source_of_groups(analysis$source, groups_of(fits))
  if (identical(nrow(source$units), 0L)) {
    fail("This sample has no lifetimes.", class = "lifetime_no_estimate")
  }
  changes$estimator <- unique(estimators_of(fits))
  run_again(analysis, changes, source, settings)
}
