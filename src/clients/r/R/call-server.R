# One piece of work by a server: submit it, then ask for its state until it ends.

first_pause_seconds <- 0.01
longest_pause_seconds <- 0.25
connect_seconds <- 10

# A server answers 503 while one of its silos is replaced, and every request is safe to repeat.
attempts_when_unavailable <- 5

call_server <- function(connection, kind, request, on_state) {
  server <- connection$server
  reply <- http(server, "POST", kind, request)
  if (reply$status_code %in% c(400, 413)) {
    return(list(status = "failed", error = problem_in(reply), bad_input = TRUE))
  }
  state <- json_in(reply)
  path <- paste0(kind, "/", state$id)
  on.exit(release(server, kind, path, has_ended(state)))

  pause <- first_pause_seconds
  while (!has_ended(state)) {
    on_state(state)
    Sys.sleep(pause)
    pause <- min(1.5 * pause, longest_pause_seconds)
    state <- json_in(http(server, "GET", path))
  }
  if (kind == "studies" && state$status == "completed") {
    state$result <- json_in(http(server, "GET", paste0(path, "/results")))
    state$warnings <- state$result$warnings
  }
  state
}

# A fit is removed. A study is only stopped, so that the same call resumes it.
release <- function(server, kind, path, ended) {
  tryCatch(
    if (kind != "studies") {
      http(server, "DELETE", path, seconds = seconds_to_stop)
    } else if (!ended) {
      http(server, "POST", paste0(path, "/cancel"), seconds = seconds_to_stop)
    },
    lifetime_error = function(error) {
      if (!ended) warn("The server may still be working on ", path, ".")
    }
  )
}

http <- function(server, method, path, body = NULL, seconds = 0) {
  handle <- http_handle(server, method, body, seconds)
  for (attempt in seq_len(attempts_when_unavailable)) {
    reply <- fetch(paste0(server, "/api/", path), handle)
    if (reply$status_code != 503) {
      break
    }
    Sys.sleep(attempt * longest_pause_seconds)
  }
  reply
}

fetch <- function(url, handle) {
  tryCatch(curl::curl_fetch_memory(url, handle), error = function(error) {
    fail(url, " did not answer: ", conditionMessage(error), class = "lifetime_server_error")
  })
}

# A body that is text is a study in YAML. No redirection is followed: it would take the data along.
http_handle <- function(server, method, body, seconds) {
  handle <- curl::new_handle(
    customrequest = method, followlocation = FALSE,
    connecttimeout = connect_seconds, timeout = seconds
  )
  if (method == "POST") {
    bytes <- charToRaw(if (is.character(body)) body else to_json(body))
    curl::handle_setopt(handle, postfieldsize = length(bytes), postfields = bytes)
  }
  token <- token_for(server)
  curl::handle_setheaders(handle, .list = without_nulls(list(
    "Content-Type" = if (is.character(body)) "application/yaml" else "application/json",
    Authorization = if (nzchar(token)) paste("Bearer", token)
  )))
}

checked <- function(reply) {
  if (reply$status_code >= 300) {
    fail(problem_in(reply), class = "lifetime_server_error")
  }
  reply
}

json_in <- function(reply) {
  parse_state(from_utf8(checked(reply)$content)) %||%
    fail(reply$url, " did not answer in JSON.", class = "lifetime_server_error")
}

problem_in <- function(reply) {
  parse_state(from_utf8(reply$content))$detail %||%
    paste0(reply$url, " answered with status ", reply$status_code, ".")
}
