# A design is R's model matrix. Each of its columns goes to the program as a numeric covariate.

new_design <- function(regressions, frame, taken) {
  if (length(regressions) == 0) {
    return(NULL)
  }
  frame[] <- lapply(frame, without_unused_levels)
  terms <- attr(frame, "terms")
  matrices <- lapply(regressions, stats::model.matrix, frame)
  columns <- lapply(matrices, function(matrix) colnames(matrix)[-1])
  twice <- unlist(lapply(columns, function(names) names[duplicated(names)]))
  if (length(twice) > 0) {
    fail("Two columns of the model matrix are named '", twice[1], "'. Rename a variable.")
  }
  matrix <- joined(matrices)
  list(
    regressions = regressions,
    terms = stats::delete.response(terms),
    levels = stats::.getXlevels(terms, frame),
    contrasts = lapply(matrices, attr, "contrasts"),
    variables = frame[-1],
    matrix = matrix,
    columns = columns,
    sent = stats::setNames(covariate_names(colnames(matrix), taken), colnames(matrix))
  )
}

without_unused_levels <- function(x) {
  if (is.factor(x) && length(unique(x)) < nlevels(x)) droplevels(x) else x
}

# Each column once, and no intercept.
joined <- function(matrices) {
  matrix <- do.call(cbind, lapply(unname(matrices), function(each) each[, -1, drop = FALSE]))
  rownames(matrix) <- NULL
  matrix[, !duplicated(colnames(matrix)), drop = FALSE]
}

regress_option <- function(design) {
  terms <- vapply(design$columns, function(columns) {
    paste0("`", design$sent[columns], "`", collapse = " + ")
  }, "")
  as.list(paste(names(design$columns), "~", terms))
}

# The program's name of each coefficient, named by R's.
coefficient_names <- function(design) {
  what <- rep(names(design$columns), lengths(design$columns))
  columns <- unlist(design$columns, use.names = FALSE)
  stats::setNames(sprintf("%s:%s", what, design$sent[columns]), sprintf("%s:%s", what, columns))
}

new_matrix <- function(design, newdata) {
  frame <- tryCatch(
    new_frame(design, newdata),
    error = function(error) fail("The covariates cannot be read: ", conditionMessage(error))
  )
  joined(Map(stats::model.matrix, design$regressions, list(frame), design$contrasts))
}

new_frame <- function(design, newdata) {
  # The design has the contrasts, and model.frame() would warn that it drops these.
  newdata[] <- lapply(newdata, `attr<-`, "contrasts", NULL)
  terms <- design$terms
  frame <- stats::model.frame(terms, newdata, na.action = stats::na.pass, xlev = design$levels)
  stats::.checkMFClasses(attr(terms, "dataClasses"), frame)
  if (nrow(frame) != nrow(newdata)) {
    stop("give a value for each of ", listed(all.vars(terms)), ".")
  }
  frame
}
