print.lifetime_fit <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  print_heading(x)
  rows <- records_frame(target_records(x))
  print_estimates(rows, digits)
  if (!is.na(logLik(x))) {
    cat(sprintf(
      "\nLog-likelihood %.2f with %s, AIC %.2f\n",
      logLik(x), counted(x$result$freeParameters, "free parameter"), stats::AIC(x)
    ))
  }
  print_warnings(fit_warnings(x))
  invisible(x)
}

summary.lifetime_fit <- function(object, ...) {
  tables <- c("estimates", "ratios", "statistics", "tests", "gaps", "maxima")
  summary <- lapply(fit_tables[tables], function(table) {
    # Each doubt is printed in the notes beside its limits.
    rows <- table(list(object), no_keys)
    rows[names(rows) != "doubtful"]
  })
  structure(c(list(fit = object), summary), class = "summary.lifetime_fit")
}

print.summary.lifetime_fit <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  print(x$fit, digits = digits)
  print_section("Ratios for one unit of each term", x$ratios, digits)
  per_column <- !is.null(x$fit$analysis$source$design)
  each <- if (per_column) "each column of the model matrix" else "each term"
  tests <- x$tests[names(x$tests) != "alternative"]
  print_section(paste("Likelihood-ratio tests of", each, "with the others kept"), tests, digits)
  measures <- !names(x$statistics) %in% c("units", "failures", "free_parameters", "log_likelihood")
  print_section("Goodness of fit", x$statistics[measures], digits)
  print_section("Gaps in the intervals", x$gaps, digits)
  print_section("Other maxima", x$maxima, digits)
  invisible(x)
}

print.lifetime_fits <- function(x, digits = max(3, getOption("digits") - 3), n = 20, ...) {
  if (length(x) == 0) {
    cat("No fits\n")
    return(invisible(x))
  }
  statuses <- vapply(x, function(fit) fit$result$status, "")
  tally <- table(statuses)
  cat(counted(length(x), "fit"), " of ", x[[1]]$result$model, ": ", sep = "")
  cat(paste(tally, names(tally), collapse = ", "), "\n", sep = "")
  print_dropped(x[[1]])
  cat("\n")
  rows <- data.frame(status = statuses, coef(x), check.names = FALSE)
  print(utils::head(rows, n), digits = digits)
  if (length(x) > n) {
    cat("and ", length(x) - n, " more: see coef() or as.data.frame()\n", sep = "")
  }
  print_warnings(utils::head(x[[1]]$analysis$warnings, most_warnings))
  invisible(x)
}

print_heading <- function(fit) {
  result <- fit$result
  group <- if (!is.null(fit$group)) paste0(", group ", fit$group)
  cat(result$model, " by ", result$estimator, group, ": ", result$status, "\n", sep = "")
  regressions <- fit$analysis$source$design$regressions
  terms <- vapply(regressions, function(each) paste(labels(each), collapse = " + "), "")
  formulas <- if (length(terms) > 0) paste(names(terms), "~", terms) else unlist(result$regress)
  writeLines(as.character(formulas))

  kinds <- c(
    failures = "failed", rightCensored = "right-censored",
    leftCensored = "left-censored", intervalCensored = "interval-censored"
  )
  counts <- numbers(result$data[names(kinds)])
  parts <- sprintf("%.0f %s", counts, kinds)[which(counts > 0)]
  units <- counted(result$data$units, "unit")
  writeLines(if (length(parts) > 0) paste0(units, ": ", paste(parts, collapse = ", ")) else units)
  print_dropped(fit)
}

print_dropped <- function(fit) {
  dropped <- fit$analysis$source$dropped
  if (length(dropped) > 0) {
    writeLines(dropped_text(dropped))
  }
}

print_estimates <- function(rows, digits) {
  levels <- stats::na.omit(rows$level)
  title <- "Estimates"
  if (length(levels) > 0) {
    title <- paste0(title, ", with ", format(100 * levels[1]), "% limits")
  }
  print_section(title, rows[!is.na(rows$target), !names(rows) %in% c("level", "doubtful")], digits)
}

# Each number is rounded by itself: a column may hold both a shape of 2 and a scale of 200,000.
print_section <- function(title, rows, digits) {
  blank <- function(column) is.na(column) | column %in% ""
  rows <- rows[!vapply(rows, function(column) all(blank(column)), NA)]
  if (length(rows) == 0) {
    return()
  }
  columns <- Map(function(column, name) {
    cells <- ifelse(blank(column), "", vapply(column, format, "", digits = digits))
    format(c(name, cells), justify = if (is.numeric(column)) "right" else "left")
  }, rows, names(rows))
  lines <- do.call(paste, c(unname(columns), sep = "  "))
  writeLines(c("", title, trimws(lines, "right")))
}

print_warnings <- function(warnings) {
  if (length(warnings) > 0) {
    writeLines(c("", strwrap(paste("Warning:", warnings), exdent = 2)))
  }
}

fit_warnings <- function(fit) reword(fit$result$warnings, fit$analysis$source)
