# A source is the data of a request: a file's bytes, or a table of units made from R's objects.

data_name <- "data"

# The program's option for each column of the units.
column_options <- c(
  left = "left", right = "right", entry = "entry", seen_by = "seenBy",
  weights = "weight", count = "count", group = "group"
)

# With every column named or denied, the program guesses nothing.
denied_columns <- c("status", "marks", "suspensions", "count", "weight", "entry", "group")

new_source <- function(x, data, rows, na_action, acts_on, regress) {
  if (is.character(x)) {
    return(file_source(x, data, rows, regress))
  }
  if (!is.null(data) && !inherits(x, "formula")) {
    fail("`data` goes with a formula. Name the other arguments, as in model = \"weibull\".")
  }
  regressions <- read_regressions(x, data, acts_on, regress)
  frame <- if (inherits(x, "formula")) model_frame(x, data, regressions)
  source <- read_units(x, frame, rows, na_action)
  source$formula <- if (!is.null(frame)) stats::formula(stats::terms(x, data = data))
  source$design <- new_design(regressions, source$covariates, taken = names(column_options))
  if (!is.null(source$design)) {
    source$design$inputs <- design_inputs(frame, data)
  }
  source$covariates <- NULL
  source$coefficients <- coefficient_names(source$design)
  if (!is.null(source$units$group)) {
    labels <- levels(source$units$group)
    source$groups <- stats::setNames(group_names(labels), labels)
  }
  source
}

file_source <- function(path, data, rows, regress) {
  if (!is_file(path)) {
    fail("There is no file '", path[1], "'. Lifetimes that are text need as.numeric().")
  }
  if (!is.null(data) || !is.null(rows$subset)) {
    fail("A file takes no `data` or `subset`. Name the other arguments, as in model = \"weibull\".")
  }
  bytes <- readBin(path, "raw", file.size(path))
  file <- list(
    dataBase64 = gsub("\n", "", jsonlite::base64_enc(bytes), fixed = TRUE),
    dataName = basename(path),
    regress = lapply(c(regress), function(each) if (is.character(each)) each else deparse1(each))
  )
  columns <- stats::setNames(lapply(rows, as.character), column_options[names(rows)])
  list(file = c(file[lengths(file) > 0], columns))
}

# Only these groups. A file cannot be split, so all of it is analysed again.
source_of_groups <- function(source, groups) {
  if (is.null(source$groups)) {
    return(source)
  }
  wanted <- source$units$group %in% groups
  source$units <- source$units[wanted, , drop = FALSE]
  if (!is.null(source$design)) {
    source$design$matrix <- source$design$matrix[wanted, , drop = FALSE]
    source$design$variables <- source$design$variables[wanted, , drop = FALSE]
  }
  source
}

source_request <- function(source) {
  if (is.null(source$units)) {
    return(source$file)
  }
  columns <- intersect(names(column_options), names(source$units))
  request <- list(data = units_csv(source, columns), dataName = data_name, decimal = "point")
  request[denied_columns] <- "none"
  request[column_options[columns]] <- columns
  if (!is.null(source$design)) {
    request$regress <- regress_option(source$design)
  }
  request
}

# No name that is sent holds a comma or a quote.
units_csv <- function(source, columns) {
  cells <- lapply(columns, function(name) {
    values <- source$units[[name]]
    if (name == "group") source$groups[as.integer(values)] else csv_numbers(values, name)
  })
  design <- source$design
  covariates <- lapply(seq_along(design$sent), function(j) exact(design$matrix[, j]))
  lines <- do.call(paste, c(cells, covariates, sep = ","))
  paste(c(paste(c(columns, design$sent), collapse = ","), lines), collapse = "\n")
}

# An empty cell is an open end, or no truncation.
csv_numbers <- function(values, column) {
  open <- c(left = -Inf, entry = -Inf, right = Inf, seen_by = Inf)[column]
  replace(exact(values), values %in% open, "")
}
