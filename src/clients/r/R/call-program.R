# One piece of work by `lifetime call`: a line of JSON goes in, and a state a line comes out.

bad_input_code <- 2
pipe_bytes <- 16384
full_pipe_seconds <- 0.002
poll_milliseconds <- 200

# An interrupted study needs this long at most to store what it has.
seconds_to_stop <- 8

call_program <- function(connection, kind, request, on_state) {
  workers <- if (!is.null(connection$workers)) c("--workers", to_json(connection$workers))
  arguments <- c("call", kind, "--attached", workers)
  process <- start_program(connection, arguments, stdin = "|", stdout = "|", stderr = "|")
  on.exit(stop_program(process))

  send_line(process, to_json(request))
  # The parser loads while the program works.
  loadNamespace("jsonlite")
  output <- read_states(process, on_state)
  state <- output$state
  if (!has_ended(state)) {
    process$wait()
    fail(
      "lifetime ended with code ", process$get_exit_status(), " and no result. ", output$errors,
      class = "lifetime_failure"
    )
  }
  if (state$status == "failed") {
    process$wait(1000 * seconds_to_stop)
    state$bad_input <- isTRUE(process$get_exit_status() == bad_input_code)
  }
  state
}

# A write takes only what fits into the pipe, and gives back the rest.
send_line <- function(process, text) {
  bytes <- rawConnection(c(charToRaw(text), charToRaw("\n")))
  on.exit(close(bytes))
  piece <- readBin(bytes, "raw", pipe_bytes)
  while (length(piece) > 0) {
    rest <- tryCatch(process$write_input(piece), error = function(error) NULL)
    if (is.null(rest)) {
      # The program has gone, and its output says why.
      return()
    }
    if (length(rest) == length(piece)) {
      Sys.sleep(full_pipe_seconds)
    }
    piece <- if (length(rest) > 0) rest else readBin(bytes, "raw", pipe_bytes)
  }
}

read_states <- function(process, on_state) {
  next_lines <- line_reader(process)
  state <- NULL
  errors <- character()
  while (!has_ended(state) && is_writing(process)) {
    process$poll_io(poll_milliseconds)
    errors <- c(errors, process$read_error())
    for (line in next_lines()) {
      state <- parse_state(line) %||% state
    }
    on_state(state)
  }
  list(state = state, errors = trimws(paste(errors, collapse = "")))
}

is_writing <- function(process) process$is_incomplete_output() || process$is_incomplete_error()

parse_state <- function(line) {
  state <- from_json(line)
  if (is.list(state)) state
}

# Gives the lines that have been completed since its last call. A result comes in many pieces.
line_reader <- function(process) {
  pieces <- character()
  function() {
    piece <- process$read_output()
    pieces <<- c(pieces, piece[nzchar(piece)])
    if (!grepl("\n", piece, fixed = TRUE)) {
      return(character())
    }
    lines <- strsplit(paste(pieces, collapse = ""), "\n", fixed = TRUE)[[1]]
    pieces <<- if (endsWith(piece, "\n")) character() else lines[length(lines)]
    utils::head(lines, length(lines) - length(pieces))
  }
}

# Closing its input interrupts the program on every system, and lets it keep what is stored.
stop_program <- function(process) {
  on.exit(process$kill())
  close(process$get_input_connection())
  deadline <- seconds_now() + seconds_to_stop
  while (is_writing(process) && seconds_now() < deadline) {
    process$poll_io(poll_milliseconds)
    process$read_output()
    process$read_error()
  }
}
