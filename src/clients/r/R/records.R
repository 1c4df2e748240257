# The program's lists of records as data frames.

# Under these keys the names are the user's, and are not respelled.
user_named <- c("truth", "at", "estimates")
text_columns <- c("target", "method", "note", "warning", "fixed", "ratio_of")

records_frame <- function(records) {
  records <- lapply(records, flat_record)
  keys <- unique(unlist(lapply(records, names)))
  columns <- lapply(keys, function(key) {
    values <- lapply(records, `[[`, key)
    values[lengths(values) == 0] <- if (key %in% text_columns) NA_character_ else NA_real_
    unlist(values, use.names = FALSE)
  })
  list2DF(stats::setNames(columns, keys))
}

# A nested record gives columns such as wald_error_mean, and a list of words gives one text.
flat_record <- function(record) {
  names(record) <- snake_case(names(record))
  for (key in names(record)[vapply(record, is.list, NA)]) {
    inner <- record[[key]]
    if (is.null(names(inner))) {
      record[[key]] <- paste(unlist(inner), collapse = ", ")
    } else {
      parts <- if (key %in% user_named) names(inner) else snake_case(names(inner))
      record[[key]] <- NULL
      record[paste(key, parts, sep = "_", recycle0 = TRUE)] <- inner
    }
  }
  record
}

# The records that `records_of` finds in each item, each after the keys of its item.
nested_frame <- function(items, keys_of, records_of) {
  records <- lapply(unname(items), function(item) {
    keys <- keys_of(item)
    lapply(records_of(item), function(record) c(keys, record))
  })
  records_frame(unlist(records, recursive = FALSE))
}

# JSON's null is a number that is undefined or infinite.
number <- function(value) as.double(value %||% NA)

numbers <- function(values) vapply(values, number, 0)
