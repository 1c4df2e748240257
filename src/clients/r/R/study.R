lifetime_study <- function(study = NULL, ..., state = NULL,
                           server = NULL, token = NULL, cluster = NULL, workers = NULL,
                           progress = getOption("orleanslifetime.progress", TRUE)) {
  request <- study_request(study, list(...))
  if (!is.null(state)) {
    # Later calls for rows and figures must find it from any working directory.
    dir.create(state, showWarnings = FALSE, recursive = TRUE)
    state <- normalizePath(state)
  }
  connection <- new_connection(server, token, cluster, workers, progress, state)
  # A list has no lines.
  in_r_terms <- function(text) {
    reword_options(if (is.character(study)) text else sub("^the study, line [0-9]+: ", "", text))
  }
  ended <- withCallingHandlers(
    perform(connection, "studies", request, in_r_terms),
    interrupt = function(condition) {
      inform("\nStopping. What is stored is kept, and the same call resumes the study.")
    }
  )
  warnings <- reword_options(as.character(unlist(ended$warnings)))
  warn_each(warnings)

  origin <- list(result = ended$result, connection = connection, warnings = warnings)
  rows <- study_tables[[if (has_intervals(origin)) "intervals" else "estimates"]](origin)
  structure(rows, id = ended$result$id, origin = origin, class = c("lifetime_study", "data.frame"))
}

has_intervals <- function(study) length(study$result$cells[[1]]$intervals) > 0

cell_keys <- function(cell) cell[c("setting", "sampleSize")]

cell_table <- function(part) {
  function(study) nested_frame(study$result$cells, cell_keys, function(cell) cell[[part]])
}

study_tables <- list(
  intervals = cell_table("intervals"),
  estimates = cell_table("estimates"),
  estimators = cell_table("estimators"),
  ranks = cell_table("ranks"),
  cells = function(study) {
    parts <- c("intervals", "estimates", "estimators", "ranks")
    records_frame(lapply(study$result$cells, function(cell) cell[!names(cell) %in% parts]))
  },
  run = function(study) {
    identity <- study$result[c("id", "name", "seed", "version", "numericsVersion")]
    records_frame(list(c(identity, study$result$run)))
  },
  rows = function(study) replica_rows(study$connection, study$result$id)
)

replica_rows <- function(connection, id) {
  path <- tempfile(fileext = ".csv")
  on.exit(unlink(path))
  if (is.null(connection$server)) {
    run_program(connection, c("study", "results", id, "--rows"), output = path)
  } else {
    writeBin(checked(http(connection$server, "GET", paste0("studies/", id, "/rows")))$content, path)
  }
  rows <- utils::read.csv(path, encoding = "UTF-8", check.names = FALSE)
  stats::setNames(rows, snake_case(names(rows)))
}
