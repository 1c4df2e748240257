# A study as the program takes it: a list, which goes as JSON, or YAML text.

# R cannot tell one value from a vector of one, but these keys want a list.
list_keys <- c("sampleSizes", "intervals", "targets", "estimators")

study_request <- function(study, changes) {
  changes <- study_keys(changes)
  if (is.character(study)) {
    folder <- if (is_file(study)) dirname(study) else "."
    return(study_text(yaml_text(study), folder, changes))
  }
  if (!is.null(study) && !is.list(study)) {
    fail("`study` must be a list, YAML text or the path of a study file.")
  }
  study <- study_keys(study)
  study[names(changes)] <- changes
  if (length(study) == 0) {
    fail("Describe the study, with at least `model`, `truth` and `sample_sizes`.")
  }
  if (any(vapply(study$define, is.character, NA))) {
    return(study_text("", ".", study))
  }
  without_nulls(study)
}

study_keys <- function(study) {
  study <- as.list(study)
  check_named(study)
  names(study) <- camel_case(names(study))
  for (key in names(without_nulls(study))) {
    study[[key]] <- study_value(key, study[[key]])
  }
  study
}

study_value <- function(key, value) {
  if (key %in% list_keys) {
    return(as_array(value))
  }
  switch(key,
    define = definitions(value),
    regress = lapply(c(value), function(each) if (is.character(each)) each else deparse1(each)),
    covariates = lapply(value, as_array),
    swarm = stats::setNames(value, camel_case(names(value))),
    censoring = with_withdrawals(value),
    value
  )
}

as_array <- function(value) if (is.null(names(value))) as.list(value) else value

with_withdrawals <- function(censoring) {
  if ("withdrawals" %in% names(censoring)) {
    censoring$withdrawals <- as.list(censoring$withdrawals)
  }
  censoring
}
