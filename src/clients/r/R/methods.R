# What a fit already holds. None of these calls the program.

coef.lifetime_fit <- function(object, ...) {
  estimates <- numbers(object$result$estimates)
  names(estimates) <- from_program(names(estimates), object$analysis$source$coefficients)
  estimates
}

vcov.lifetime_fit <- function(object, ...) {
  sent <- names(object$result$estimates)
  names <- names(coef(object))
  covariance <- matrix(NA_real_, length(sent), length(sent), dimnames = list(names, names))
  for (row in names(object$result$covariance)) {
    values <- numbers(object$result$covariance[[row]])
    covariance[match(row, sent), match(names(values), sent)] <- values
  }
  # A fixed parameter is a constant. Its zeros keep the matrix in step with coef().
  fixed <- names %in% fixed_names(object)
  covariance[fixed, ] <- 0
  covariance[, fixed] <- 0
  covariance
}

logLik.lifetime_fit <- function(object, ...) {
  structure(
    number(object$result$logLikelihood),
    df = object$result$freeParameters,
    nobs = nobs(object),
    class = "logLik"
  )
}

# The n of the program's own BIC.
nobs.lifetime_fit <- function(object, ...) {
  data <- object$result$data
  max(data$units, data$totalWeight)
}

as.data.frame.lifetime_fit <- function(x, ...) {
  warn_of_doubts(records_frame(target_records(x)))
}

as.data.frame.lifetime_fits <- function(x, ...) {
  warn_of_doubts(nested_frame(x, fit_keys(x), target_records))
}

coef.lifetime_fits <- function(object, ...) {
  each <- lapply(object, coef)
  names <- unique(unlist(lapply(each, names)))
  values <- as.double(unlist(lapply(each, function(estimates) estimates[names])))
  matrix(values, length(each), length(names), byrow = TRUE, dimnames = list(names(each), names))
}

`[.lifetime_fits` <- function(x, i) {
  fits <- unclass(x)[i]
  if (any(lengths(fits) == 0)) {
    fail("There is no such fit. The names are ", listed(names(x)), ".")
  }
  structure(fits, class = class(x))
}

summary.lifetime_fits <- function(object, ...) lifetime_table(object, "statistics")

formula.lifetime_fit <- function(x, ...) {
  x$analysis$source$formula %||% fail("This fit was not given a formula.")
}
