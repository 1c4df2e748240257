# R's arguments as the options of a request. The program checks their values.

repeatable_options <- c("target", "interval", "estimator", "failed")

file_options <- c(
  "time", "status", "failed", "censored", "marks", "suspensions", "left", "right", "weight",
  "from", "to", "as_of", "date_order", "unit", "layout", "sheet", "decimal", "drop_missing"
)

request_options <- function(options, source) {
  check_option_names(options, source)
  for (name in intersect(names(options), repeatable_options)) {
    options[[name]] <- as.list(as.character(options[[name]]))
  }
  if (is.list(options[["bounds"]])) {
    options$bounds <- lapply(options$bounds, function(ends) replace(ends, is.infinite(ends), NA))
  }
  for (name in intersect(names(options), c("fix", "bounds"))) {
    names(options[[name]]) <- to_program(names(options[[name]]), source$coefficients)
  }
  options$define <- definitions(options[["define"]])
  for (name in intersect(names(options), c("report", "plots"))) {
    options[[name]] <- TRUE
  }
  stats::setNames(options, camel_case(names(options)))
}

check_option_names <- function(options, source) {
  check_named(options)
  misplaced <- intersect(names(options), file_options)
  if (!is.null(source$units) && length(misplaced) > 0) {
    fail(
      "`", misplaced[1], "` says how to read a file. For data in R use Surv(), ",
      "`weights` and `na.action`."
    )
  }
  if ("save_resamples" %in% names(options)) {
    fail("`save_resamples` is for the console alone: a request cannot name a file.")
  }
}

check_named <- function(options) {
  names <- names(options) %||% character(length(options))
  if (!all(nzchar(names))) {
    fail("Every option needs its name, as in level = 0.9.")
  }
  if (anyDuplicated(names)) {
    fail("`", names[anyDuplicated(names)], "` is given twice.")
  }
}

# Laws of the user's own, each as YAML text or as a list. Files are read here.
definitions <- function(define) {
  if (is.null(define)) {
    return(NULL)
  }
  laws <- if ("name" %in% names(define)) list(as.list(define)) else unname(as.list(define))
  lapply(laws, function(law) if (is.character(law)) yaml_text(law) else law_list(law))
}

law_list <- function(law) {
  names(law) <- camel_case(names(law))
  if ("parameters" %in% names(law) && length(law$parameters) == 0) {
    law$parameters <- stats::setNames(list(), character())
  }
  law
}

# YAML has a colon before a space, which tells a missing file from text.
yaml_text <- function(x) {
  if (is_file(x)) {
    return(read_text(x))
  }
  text <- paste(as_utf8(x), collapse = "\n")
  if (!grepl(":\\s|^\\s*[{]", text)) {
    fail("There is no file '", text, "'.")
  }
  text
}
