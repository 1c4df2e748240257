# A design is R's model matrix. Each of its columns goes to the program as a numeric covariate.

new_design <- function(regressions, frame, taken) {
  if (length(regressions) == 0) {
    return(NULL)
  }
  frame[] <- Map(without_unused_levels, frame, names(frame))
  terms <- attr(frame, "terms")
  matrices <- lapply(regressions, stats::model.matrix, frame)
  columns <- lapply(matrices, function(matrix) colnames(matrix)[-1])
  matrix <- joined(matrices)
  for (each in matrices) {
    check_same_columns(each[, -1, drop = FALSE], matrix)
  }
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

without_unused_levels <- function(x, name) {
  if (!is.factor(x) || length(unique(x)) == nlevels(x)) {
    return(x)
  }
  contrasts <- attr(x, "contrasts")
  if (is.matrix(contrasts)) {
    warn("The contrasts of ", name, " are dropped, since some of its levels have no rows.")
  }
  # Contrasts that are given by name suit any number of levels.
  structure(droplevels(x), contrasts = if (is.character(contrasts)) contrasts)
}

# Columns are sent by name, and the level 1 of a factor x has the name of a variable x1.
check_same_columns <- function(own, matrix) {
  names <- colnames(own)
  differs <- colSums(own != matrix[, names, drop = FALSE], na.rm = TRUE) > 0
  twice <- names[differs | duplicated(names)]
  if (length(twice) > 0) {
    fail("Two columns of the model matrix are named '", twice[1], "'. Rename a variable.")
  }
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
