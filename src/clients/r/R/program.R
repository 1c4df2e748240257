# Finding and starting the program. Its arguments are a vector: no shell ever sees them.

lifetime_available <- function() nzchar(program_path())

program_name <- function() {
  name <- getOption("orleanslifetime.program", Sys.getenv("LIFETIME_PROGRAM"))
  if (nzchar(name)) path.expand(name) else "lifetime"
}

# "" if there is none. Sys.which() would hand the name to a shell.
program_path <- function() {
  name <- program_name()
  folders <- strsplit(Sys.getenv("PATH"), .Platform$path.sep, fixed = TRUE)[[1]]
  paths <- if (basename(name) == name) file.path(folders[nzchar(folders)], name) else name
  if (.Platform$OS.type == "windows") {
    paths <- c(paths, paste0(paths, ".exe"))
  }
  runnable <- utils::file_test("-f", paths) & utils::file_test("-x", paths)
  c(paths[runnable], "")[1]
}

start_program <- function(connection, arguments, ...) {
  path <- program_path()
  if (!nzchar(path)) {
    fail(
      "The program '", program_name(), "' was not found. Put lifetime on the PATH, give its path ",
      "in options(orleanslifetime.program = ) or LIFETIME_PROGRAM, or name a `server`.",
      class = "lifetime_not_found"
    )
  }
  arguments <- c(arguments, place_arguments(connection))
  # The server and its token are settled here, so the program must not find others.
  token <- if (is.null(connection$server)) "" else token_for(connection$server)
  with_variables(
    c(LIFETIME_SERVER = "", LIFETIME_TOKEN_FILE = "", LIFETIME_TOKEN = token),
    keeping_seed(processx::process$new(path, arguments, encoding = "UTF-8", ...))
  )
}

# Listing every variable for processx's `env` would fail if one were not valid in this locale.
with_variables <- function(variables, code) {
  before <- Sys.getenv(names(variables), unset = NA)
  on.exit({
    do.call(Sys.setenv, as.list(before))
    Sys.unsetenv(names(before)[is.na(before)])
  })
  do.call(Sys.setenv, as.list(variables))
  code
}

# processx draws a name for each process, which would shift the user's own simulation.
keeping_seed <- function(code) {
  global <- globalenv()
  seed <- global[[".Random.seed"]]
  if (!is.null(seed)) {
    on.exit(global[[".Random.seed"]] <- seed)
  }
  code
}

place_arguments <- function(connection) {
  places <- without_nulls(connection[c("server", "cluster", "state")])
  if (length(places) > 0) c(paste0("--", names(places)[1]), places[[1]])
}

# Runs a console command to its end, with its output in a file.
run_program <- function(connection, arguments, output = NULL) {
  errors <- tempfile()
  on.exit(unlink(errors))
  process <- start_program(connection, arguments, stdout = output, stderr = errors)
  on.exit(process$kill(), add = TRUE, after = FALSE)
  process$wait()
  if (process$get_exit_status() != 0) {
    fail(sub("^error: ", "", read_text(errors)), class = "lifetime_failure")
  }
}
