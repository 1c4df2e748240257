# jsonlite writes 15 digits at most, and drops the names of a vector, so requests are written here.
# Whatever has names is an object, a data frame is an array of its rows, and a list is an array.

to_json <- function(x) {
  if (is.null(x)) {
    return("null")
  }
  if (is.data.frame(x)) {
    return(to_json(frame_rows(x)))
  }
  items <- if (is.list(x)) vapply(x, to_json, "") else json_scalars(x)
  if (!is.null(names(x))) {
    members <- paste0(json_strings(names(x)), ": ", items, recycle0 = TRUE)
    return(paste0("{", paste(members, collapse = ", "), "}"))
  }
  if (is.list(x) || length(x) != 1) paste0("[", paste(items, collapse = ", "), "]") else items
}

json_scalars <- function(x) {
  if (!is.atomic(x)) {
    fail("An option must be text, a number or a list of them, but one is a ", class(x)[1], ".")
  }
  text <- if (is.numeric(x)) {
    json_numbers(x)
  } else if (is.logical(x)) {
    tolower(x)
  } else {
    json_strings(x)
  }
  replace(text, is.na(x), "null")
}

# JSON has no infinity. The program reads YAML's.
json_numbers <- function(x) {
  ifelse(is.infinite(x), ifelse(x > 0, "\".inf\"", "\"-.inf\""), exact(x))
}

json_strings <- function(x) {
  x <- gsub("\\", "\\\\", as_utf8(x), fixed = TRUE)
  x <- gsub("\"", "\\\"", x, fixed = TRUE)
  x <- gsub("\n", "\\n", x, fixed = TRUE)
  if (any(grepl("[\001-\037]", x, useBytes = TRUE))) {
    for (code in 1:31) {
      x <- gsub(intToUtf8(code), sprintf("\\u%04x", code), x, fixed = TRUE)
    }
  }
  paste0("\"", x, "\"")
}

frame_rows <- function(frame) {
  lapply(seq_len(nrow(frame)), function(i) lapply(frame, `[[`, i))
}

# NULL if the text is not JSON.
from_json <- function(text) {
  force(text)
  tryCatch(jsonlite::parse_json(text), error = function(error) NULL)
}
