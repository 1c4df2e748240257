# R's data as a table with a row for each unit: its ends, weight, group and covariates.

row_argument_names <- c("subset", "weights", "count", "entry", "seen_by", "group")

# As in lm(), these arguments may name columns of `data`. `frame` is that of the user's call.
row_arguments <- function(frame, data) {
  value_of <- function(name) {
    expression <- do.call(substitute, list(as.name(name), frame))
    uses_data <- any(all.vars(expression) %in% names(data))
    value <- if (uses_data) eval(expression, data, written_in(name, frame)) else get(name, frame)
    if (is_string(value) && value %in% names(data)) data[[value]] else value
  }
  without_nulls(sapply(row_argument_names, value_of, simplify = FALSE))
}

# Where an argument was written. If it came through `...`, that is further up than the caller.
written_in <- function(name, frame) {
  call <- do.call(sys.call, list(), envir = frame)
  caller <- do.call(parent.frame, list(), envir = frame)
  if (is.null(call) || name %in% names(call)) caller else written_in(name, owner_of_dots(caller))
}

owner_of_dots <- function(frame) {
  is_owner <- exists("...", frame, inherits = FALSE) || identical(frame, globalenv())
  if (is_owner) frame else owner_of_dots(parent.env(frame))
}

# Gives `units`, their model frame `covariates`, and the `dropped` rows.
read_units <- function(x, covariates, rows, na_action) {
  ends <- ends_of(x, covariates)
  units <- with_columns(ends, rows[names(rows) != "subset"])
  units$row <- units$row %||% attr(covariates %||% units, "row.names")

  chosen <- chosen_rows(rows$subset, units)
  if (!is.null(units$group) && is.null(ends$group)) {
    # Taken before missing values go, so that a group that loses every row is still shown.
    units$group <- factor(units$group, levels(factor(units$group[chosen])))
  }
  kept <- complete_rows(units, covariates[-1], chosen, na_action)
  dropped <- units$row[setdiff(chosen, kept)]
  if (length(dropped) > 0) {
    warn(dropped_text(dropped), class = "lifetime_dropped_rows")
  }
  units <- units[kept, , drop = FALSE]
  check_units(units)
  list(units = units, covariates = covariates[kept, , drop = FALSE], dropped = dropped)
}

ends_of <- function(x, covariates) {
  if (is.data.frame(x)) {
    fail(
      "Say which columns of the data frame to use, as in Surv(time, status) ~ 1 with `data`. ",
      "If each column is a sample, give as.list() of it."
    )
  }
  if (is.list(x)) stacked_ends(x) else response_ends(covariates[[1]] %||% x)
}

with_columns <- function(ends, columns) {
  units <- list2DF(without_nulls(ends))
  for (name in names(columns)) {
    value <- columns[[name]]
    if (name %in% names(units)) {
      fail("`", name, "` cannot be given: the lifetimes have one already.")
    }
    if (length(value) != nrow(units)) {
      fail("`", name, "` has ", counted(length(value), "value"), " for ", nrow(units), " rows.")
    }
    if (name != "group" && !is.numeric(value)) {
      fail("`", name, "` must be numeric.")
    }
    units[[name]] <- value
  }
  units
}

chosen_rows <- function(subset, units) {
  all <- seq_len(nrow(units))
  if (is.null(subset)) {
    return(all)
  }
  fits <- if (is.logical(subset)) length(subset) == length(all) else is.numeric(subset)
  if (!fits || anyNA(all[subset[!is.na(subset)]])) {
    fail("`subset` must be a logical vector with a value for each row, or numbers of rows.")
  }
  if (anyNA(subset)) {
    warn(
      "Left out ", counted(sum(is.na(subset)), "row"), " for which `subset` is NA.",
      class = "lifetime_dropped_rows"
    )
  }
  all[subset][!is.na(all[subset])]
}

complete_rows <- function(units, covariates, chosen, na_action) {
  whole <- if (length(covariates) > 0) cbind(units, covariates) else units
  if (!anyNA(whole)) {
    return(chosen)
  }
  whole[["(position)"]] <- seq_len(nrow(whole))
  kept <- match.fun(na_action)(whole[chosen, , drop = FALSE])[["(position)"]]
  incomplete <- kept[!stats::complete.cases(whole)[kept]]
  if (length(incomplete) > 0) {
    fail("Values are missing in row ", listed(units$row[incomplete]), ". Use na.omit.")
  }
  kept
}

dropped_text <- function(dropped) {
  paste0("Left out ", counted(length(dropped), "row"), " with missing values: ", listed(dropped))
}

check_units <- function(units) {
  if (nrow(units) == 0) {
    fail("There are no lifetimes to fit.")
  }
  endless <- units$left == Inf | units$right == -Inf | (units$left == -Inf & units$right == Inf)
  if (any(endless)) {
    fail(
      "Row ", units$row[endless][1], ": the time is infinite. ",
      "Censor the unit at the age at which it was last seen."
    )
  }
}
