# A setting gives every covariate a value: a row of `at` or of `newdata`.
#
# `shown` has the rows as the user knows them. The program gets each distinct row once, in `at`.
# `index` says which of those each row is, and is NA where a value is missing.

new_settings <- function(design, newdata) {
  if (!is.list(newdata) && is.null(names(newdata))) {
    fail("Give covariates as a data frame, as in data.frame(age = c(50, 60)).")
  }
  if (!is.data.frame(newdata)) {
    newdata <- data.frame(as.list(newdata), check.names = FALSE)
  }
  if (is.null(design)) {
    return(distinct_settings(newdata, newdata))
  }
  used <- intersect(names(newdata), all.vars(design$terms))
  matrix_settings(design, newdata[used], new_matrix(design, newdata))
}

matrix_settings <- function(design, shown, matrix) {
  distinct_settings(shown, stats::setNames(as.data.frame(matrix), design$sent))
}

distinct_settings <- function(shown, sent) {
  keys <- setting_keys(sent)
  first <- stats::complete.cases(sent) & !duplicated(keys)
  list(
    shown = shown,
    at = sent[first, , drop = FALSE],
    keys = keys[first],
    index = match(keys, keys[first])
  )
}

# The same for a row of ours and for the `at` that the program gives back. It ignores case.
setting_keys <- function(values) {
  values <- values[order(tolower(names(values)), method = "radix")]
  texts <- lapply(values, function(x) if (is.numeric(x)) exact(x) else tolower(as_utf8(x)))
  do.call(paste, c(unname(texts), sep = "\n"))
}

# Such as "age=50, sex=f", for the `at` of a result.
setting_label <- function(at, settings) {
  row <- match(match(setting_keys(at), settings$keys), settings$index, incomparables = NA)
  values <- if (is.na(row)) at else settings$shown[row, , drop = FALSE]
  texts <- vapply(values, function(x) paste(format(x, digits = 15), collapse = " "), "")
  paste0(names(values), "=", texts, collapse = ", ")
}
