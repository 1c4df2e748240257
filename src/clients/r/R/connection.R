# Where the work is done: by the program on this machine, or by a server.

# Tokens last for the session and stay out of results, which users save and share.
tokens <- new.env(parent = emptyenv())

new_connection <- function(server, token, cluster, workers, progress, state = NULL) {
  places <- without_nulls(list(server = server, cluster = cluster, state = state))
  if (sum(!places %in% "") > 1) {
    fail("Give only one of `server`, `cluster` and `state`: each says where the work is done.")
  }
  # As at the console, an argument overrules the variable.
  server <- server %||% if (length(places) == 0) Sys.getenv("LIFETIME_SERVER") else ""
  if (!is_string(server) || !grepl("^$|^https?://", server)) {
    fail("`server` must be an address such as \"http://127.0.0.1:8080\", or \"\" for none.")
  }
  server <- if (nzchar(server)) sub("/+$", "", server)
  if (!is.null(server) && !is.null(token)) {
    tokens[[server]] <- token
  }
  list(server = server, cluster = cluster, workers = workers, progress = progress, state = state)
}

token_for <- function(server) {
  token <- tokens[[server]] %||% token_in_environment()
  if (!is_string(token) || grepl("[[:cntrl:]]", trimws(token))) {
    fail("`token` must be one line of text.")
  }
  trimws(token)
}

token_in_environment <- function() {
  path <- Sys.getenv("LIFETIME_TOKEN_FILE")
  if (!nzchar(path)) {
    return(Sys.getenv("LIFETIME_TOKEN"))
  }
  if (!is_file(path)) {
    fail("There is no file '", path, "', which LIFETIME_TOKEN_FILE names.")
  }
  read_text(path)
}

# The last state of the work, which is completed: any other becomes an error.
# `kind` is fits, comparisons or studies, and `reword` adapts the program's messages.
perform <- function(connection, kind, request, reword) {
  progress <- new_progress(connection$progress)
  on.exit(progress$close())
  send <- if (is.null(connection$server)) call_program else call_server
  state <- send(connection, kind, request, progress$update)
  if (state$status == "cancelled") {
    fail("The work was cancelled from elsewhere.", class = "lifetime_cancelled")
  }
  if (state$status == "failed") {
    class <- if (isTRUE(state$bad_input)) "lifetime_input_error" else "lifetime_failure"
    fail(reword(state[["error"]]), class = class)
  }
  state
}

has_ended <- function(state) isTRUE(state$status %in% c("completed", "failed", "cancelled"))

seconds_now <- function() proc.time()[["elapsed"]]
