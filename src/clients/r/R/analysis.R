# An analysis is a request that can be repeated: confint(), predict() and plot() change its options.
# It is an environment so that a thousand fits share one, even when they are saved.

new_analysis <- function(kind, source, options, connection) {
  options <- without_nulls(options)
  list2env(
    list(kind = kind, source = source, options = options, connection = connection),
    parent = emptyenv()
  )
}

# The first run: it raises the warnings, and writes any files that were asked for.
run_first <- function(analysis) {
  options <- analysis$options
  check_output_paths(options)
  state <- run_analysis(analysis, options)
  if (is.null(analysis$source$units) && length(state$notes) > 0) {
    inform(paste(state$notes, collapse = "\n"), class = "lifetime_note")
  }
  write_outputs(state, options)
  analysis$options[c("report", "plots", "format", "table")] <- NULL
  analysis$warnings <- state$warnings
  analysis$settings <- state$settings
  warn_each(state$warnings)
  state
}

# A later run raises only the warnings that are new.
run_again <- function(analysis, changes, source = analysis$source, settings = NULL) {
  check_named(changes)
  options <- analysis$options
  options$gof_bootstrap <- NULL
  if ("interval" %in% names(changes)) {
    options[needless_options(changes$interval)] <- NULL
  }
  options[names(changes)] <- changes
  state <- run_analysis(analysis, without_nulls(options), source, settings)
  # With several estimators, each warning began with the name of one.
  known <- c(analysis$warnings, sub("^[a-z]+: ", "", analysis$warnings))
  warn_each(setdiff(state$warnings, known))
  state
}

# The program refuses the settings of a bootstrap where no method has a use for them.
needless_options <- function(methods) {
  drawing <- setdiff(methods, c("none", "wald", "log-wald", "profile", "zero-failure"))
  if (length(drawing) == 0) {
    return(c("outer", "inner", "resample", "refit", "audit"))
  }
  if (identical(drawing, "calibrated-profile")) c("inner", "resample")
}

run_analysis <- function(analysis, options, source = analysis$source, settings = NULL) {
  if (!is.null(options[["at"]]) && !is_console_setting(options[["at"]], source)) {
    settings <- new_settings(source$design, options[["at"]])
    if (anyNA(settings$index)) fail("`at` has a missing value.")
  }
  options$at <- settings$at %||% options[["at"]]
  options <- request_options(options, source)
  in_r_terms <- function(text) reword(text, source)
  # R evaluates an argument at its first use, so the data are written out while the program starts.
  state <- perform(
    analysis$connection, analysis$kind, c(source_request(source), options), in_r_terms
  )
  state$warnings <- in_r_terms(state$warnings)
  state$notes <- in_r_terms(state$notes)
  state$settings <- settings
  state
}

# Such as "temp=40,batch=B", which serves for a file.
is_console_setting <- function(at, source) {
  is.character(at) && is.null(names(at)) && is.null(source$design)
}

# Checked first, so that long work is not lost to a slip in a path.
check_output_paths <- function(options) {
  for (name in intersect(names(options), c("report", "plots"))) {
    path <- options[[name]]
    if (!is_string(path) || !dir.exists(dirname(path))) {
      fail("`", name, "` must be a path within a folder that exists.")
    }
  }
}

write_outputs <- function(state, options) {
  if (!is.null(options[["report"]])) {
    write_text(state$report, options[["report"]])
  }
  if (!is.null(options[["plots"]])) {
    dir.create(options[["plots"]], showWarnings = FALSE)
    for (figure in state$figures) {
      write_text(figure$svg, file.path(options[["plots"]], basename(figure$name)))
    }
  }
}
