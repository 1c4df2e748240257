# R itself reads the formulas, so that factors, contrasts and interactions are those of survreg().

# In survival's models these are not covariates, and as covariates they would give another model.
refused_terms <- c(
  strata = "Give `group` for separate fits, or `regress = shape ~ x` for a shape in each stratum.",
  offset = "Add the variable as a covariate, and hold its coefficient at 1 with `fix`.",
  cluster = "The units are taken to be independent.",
  frailty = "The units are taken to be independent.",
  pspline = "There are no penalties. splines::ns() gives a spline without one.",
  ridge = "There are no penalties.",
  tt = "A covariate cannot change with time."
)

arrhenius <- function(celsius) 11604.518 / (celsius + 273.15)

# The terms of each regression, named by what they act on.
read_regressions <- function(x, data, acts_on, regress) {
  if (!inherits(x, "formula")) {
    if (!is.null(regress)) fail("`regress` needs a formula, as in Surv(time, status) ~ 1.")
    return(list())
  }
  if (length(x) != 3) {
    fail("The formula needs lifetimes on its left, as in Surv(time, status) ~ age.")
  }
  if (!is_string(acts_on)) {
    fail("`acts_on` must be \"time\", \"hazard\" or the name of a parameter.")
  }
  others <- lapply(c(regress), stats::as.formula, env = environment(x))
  regressions <- lapply(c(x, others), checked_terms, data)
  names(regressions) <- c(acts_on, vapply(others, acted_on, ""))
  Filter(function(terms) length(labels(terms)) > 0, regressions)
}

acted_on <- function(formula) {
  if (length(formula) != 3 || !is.name(formula[[2]])) {
    fail("Each formula in `regress` names what it acts on, as in shape ~ batch.")
  }
  as.character(formula[[2]])
}

checked_terms <- function(formula, data) {
  terms <- stats::delete.response(stats::terms(formula, data = data))
  for (variable in Filter(is.call, variables_of(terms))) {
    name <- sub("^.*::", "", deparse(variable[[1]])[1])
    name <- sub("^frailty\\..*", "frailty", name)
    if (name %in% names(refused_terms)) {
      fail("A formula cannot have ", name, "(). ", refused_terms[[name]])
    }
  }
  if (attr(terms, "intercept") == 0) {
    fail("A formula cannot drop the intercept: the model's own parameters take its place.")
  }
  terms
}

variables_of <- function(terms) as.list(attr(terms, "variables"))[-1]

# One frame serves all the regressions, so that they have the same rows.
model_frame <- function(formula, data, regressions) {
  variables <- unlist(lapply(unname(regressions), variables_of))
  formula[[3]] <- Reduce(function(sum, variable) call("+", sum, variable), variables, 1)
  frame <- stats::model.frame(formula, data, na.action = stats::na.pass)
  frame[] <- lapply(frame, without_integer64)
  frame
}

# model.matrix() would take the bits of a 64-bit integer for those of a double.
without_integer64 <- function(x) if (inherits(x, "integer64")) as.double(x) else x
