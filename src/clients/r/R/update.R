# The default method would give a new formula to an argument `formula`, which here is `x`.
update.lifetime_fit <- function(object, formula, ..., evaluate = TRUE) {
  call <- object[["call"]] %||% fail("One fit of several has no call of its own to update.")
  if (!missing(formula)) {
    call$x <- stats::update(stats::formula(object), formula)
  }
  changes <- match.call(expand.dots = FALSE)$...
  check_named(changes)
  call <- as.list(call)
  call[names(changes)] <- changes
  call <- as.call(without_nulls(call))
  if (evaluate) eval(call, parent.frame()) else call
}
