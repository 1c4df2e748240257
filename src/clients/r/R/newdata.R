# The model matrix of new rows. They must mean what the fitted rows did, or be refused.

# The `columns` that new rows must have, without their values, and the `relative` variables.
design_inputs <- function(frame, data) {
  terms <- stats::delete.response(attr(frame, "terms"))
  find <- function(name) if (name %in% names(data)) data[[name]] else get0(name, environment(terms))
  values <- sapply(all.vars(terms), find, simplify = FALSE)
  # The others are constants, such as a spline's knots.
  values <- Filter(function(value) !is.function(value) && NROW(value) == nrow(frame), values)
  expressions <- as.list(attr(terms, "predvars"))[-1]
  relative <- Map(is_relative, frame[-1], expressions, list(values), list(environment(terms)))
  list(columns = lapply(values, rows_of, 0), relative = names(Filter(isTRUE, relative)))
}

rows_of <- function(x, rows) if (length(dim(x)) == 2) x[rows, , drop = FALSE] else x[rows]

# Whether a row's value changes once the other rows are gone, as that of age - mean(age) does.
is_relative <- function(variable, expression, values, environment) {
  changes_alone <- function(row) {
    # The row goes twice, since poly() takes a single number for its degree.
    alone <- without_integer64(eval(expression, lapply(values, rows_of, c(row, row)), environment))
    among_others <- rows_of(variable, c(row, row))
    !isTRUE(all.equal(as.vector(alone), as.vector(among_others), check.attributes = FALSE))
  }
  complete <- which(stats::complete.cases(variable))
  probes <- complete[c(1, ceiling(length(complete) / 2), length(complete))]
  tryCatch(suppressWarnings(any(vapply(probes, changes_alone, NA))), error = function(error) FALSE)
}

new_matrix <- function(design, newdata) {
  frame <- tryCatch(
    new_frame(design, newdata),
    error = function(error) fail("The covariates cannot be read: ", conditionMessage(error))
  )
  joined(Map(stats::model.matrix, design$regressions, list(frame), design$contrasts))
}

new_frame <- function(design, newdata) {
  newdata <- as_fitted(newdata, design$inputs)
  # The design has the contrasts, and model.frame() would warn that it drops these.
  newdata[] <- lapply(newdata, `attr<-`, "contrasts", NULL)
  terms <- design$terms
  frame <- stats::model.frame(terms, newdata, na.action = stats::na.pass, xlev = design$levels)
  stats::.checkMFClasses(attr(terms, "dataClasses"), frame)
  if (nrow(frame) != nrow(newdata)) {
    stop("give a value for each of ", listed(all.vars(terms)), ".")
  }
  frame[] <- lapply(frame, without_integer64)
  frame
}

as_fitted <- function(newdata, inputs) {
  if (length(inputs$relative) > 0) {
    stop(
      inputs$relative[1], " depends on the other rows, so it would mean something else in new ",
      "ones. Make it a column of `data`, or use scale()."
    )
  }
  # model.frame() would take any variable of that name from the workspace.
  absent <- setdiff(names(inputs$columns), names(newdata))
  if (length(absent) > 0) {
    stop("give a value for each of ", listed(absent), ".")
  }
  for (name in names(inputs$columns)) {
    newdata[[name]] <- in_fitted_units(newdata[[name]], inputs$columns[[name]], name)
  }
  newdata
}

# A model matrix has a Date in days, a POSIXct in seconds, and a difftime in its own units.
in_fitted_units <- function(value, fitted, name) {
  for (kind in c("Date", "POSIXct", "difftime")) {
    if (inherits(fitted, kind) && !inherits(value, kind)) {
      stop(name, " must be a ", kind, ", as it was in the fit.")
    }
  }
  if (inherits(fitted, "difftime")) {
    units(value) <- units(fitted)
  }
  value
}
