# Changes to a study in YAML, which only the program parses. A key's old lines are blanked and its
# new value goes at the end, so that the program's messages give the lines of the user's file.

study_text <- function(text, folder, changes) {
  if (grepl("^\\s*[{]", text)) {
    return(json_study(text, folder, changes))
  }
  lines <- unindented(split_lines(text))
  if (!"define" %in% names(changes)) {
    files <- defined_files(lines[key_lines(lines, "define")])
    changes$define <- if (length(files) > 0) definitions(beside(files, folder))
  }
  for (key in names(changes)) {
    lines[key_lines(lines, key)] <- ""
    lines <- c(lines, yaml_entry(key, changes[[key]]))
  }
  paste(lines, collapse = "\n")
}

json_study <- function(text, folder, changes) {
  study <- from_json(text)
  if (is.null(study)) {
    if (length(changes) > 0) fail("To change a study in braces, write it as JSON or as a list.")
    return(text)
  }
  if (!is.null(study$define) && is.null(names(study$define))) {
    study$define <- lapply(study$define, function(law) {
      if (is.character(law)) beside(law, folder) else law
    })
  }
  study_request(study, changes)
}

# Text within R code is usually indented as a whole.
unindented <- function(lines) {
  filled <- lines[grepl("^ *[^ #]", lines)]
  indent <- if (length(filled) > 0) min(regexpr("[^ ]", filled)) - 1 else 0
  sub(sprintf("^ {0,%d}", indent), "", lines)
}

# A top-level key runs on to the next one.
key_lines <- function(lines, key) {
  starts <- grepl("^[\"']?[A-Za-z]+[\"']? *:", lines)
  keys <- c("", gsub("[\"' ]", "", sub(":.*", "", lines[starts])))
  keys[cumsum(starts) + 1] == key
}

# A request names no file. These are the files under `define`, if it holds nothing but files.
defined_files <- function(lines) {
  values <- sub("(^|\\s)#.*", "", sub("^[\"']?define[\"']? *:", "", lines))
  if (any(grepl(":(\\s|$)", values))) {
    return(character())
  }
  items <- unlist(strsplit(gsub("^\\s*(- |\\[)|\\]\\s*$", "", values), ",", fixed = TRUE))
  items <- gsub("^[\"']|[\"']$", "", trimws(items))
  items[nzchar(items)]
}

beside <- function(files, folder) {
  ifelse(grepl("^([/\\\\~]|[A-Za-z]:)", files), files, file.path(folder, files))
}

# JSON is YAML too.
yaml_entry <- function(key, value) {
  if (is.null(value)) {
    return(character())
  }
  if (key == "define") {
    return(c("define:", unlist(lapply(value, law_items))))
  }
  paste0(key, ": ", to_json(value))
}

# Each definition of a text becomes an item of a list.
law_items <- function(law) {
  if (!is.character(law)) {
    return(paste("  -", to_json(law)))
  }
  lines <- unindented(split_lines(law))
  is_separator <- grepl("^---\\s*(#.*)?$", lines)
  documents <- split(lines[!is_separator], cumsum(is_separator)[!is_separator])
  documents <- Filter(function(document) any(grepl("^ *[^ #]", document)), documents)
  unlist(lapply(documents, function(document) c("  -", paste0("    ", document))))
}
