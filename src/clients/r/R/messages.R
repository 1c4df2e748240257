# The program's messages speak of options, lines and stand-ins. R's users know arguments and rows.

option_words <- c(
  "calibrated-profile", "zero-failure", "profile", "percentile", "basic", "none", "mle", "mps",
  "parametric", "cases", "swarm", "lower", "upper", "left", "random", "type1", "type2"
)

# Turns --seen-by into `seen_by`, and --estimator mps into `estimator = "mps"`.
reword_options <- function(text) {
  # What stands in quotes is the user's own text.
  quoted <- "(?<!\\w)'[^']*'(*SKIP)(*FAIL)"
  value <- paste0("(?: (?:", paste(option_words, collapse = "|"), ")(?![\\w-]|,\\w))?")
  pattern <- paste0(quoted, "|(?<![^ (])--[a-z]+(?:-[a-z]+)*", value)
  replace_matches(text, pattern, function(found) {
    name <- chartr("-", "_", sub("^--([^ ]+).*", "\\1", found))
    name[name == "weight"] <- "weights"
    value <- sub("^[^ ]+ ?", "", found)
    ifelse(nzchar(value), sprintf("`%s = \"%s\"`", name, value), sprintf("`%s`", name))
  })
}

reword <- function(text, source) {
  text <- reword_options(as.character(unlist(text)))
  if (is.null(source$units)) {
    return(text)
  }
  text <- reword_covariates(text, source$design$sent)
  text <- replace_matches(text, "(?<=Group )[^:]+(?=: )", function(found) {
    from_program(found, source$groups)
  })
  # The header is line 1.
  replace_matches(text, paste0("^", data_name, ", line [0-9]+"), function(found) {
    line <- as.integer(sub(".* ", "", found))
    paste("Row", c("of names", as.character(source$units$row))[line])
  })
}

reword_covariates <- function(text, sent) {
  stand_ins <- sent[sent != names(sent)]
  if (length(stand_ins) == 0) {
    return(text)
  }
  longest_first <- stand_ins[order(-nchar(stand_ins))]
  pattern <- paste0("\\Q", longest_first, "\\E", collapse = "|")
  replace_matches(text, pattern, function(found) from_program(found, sent))
}

replace_matches <- function(text, pattern, replacement) {
  found <- grepl(pattern, text, perl = TRUE)
  some <- text[found]
  places <- gregexpr(pattern, some, perl = TRUE)
  regmatches(some, places) <- lapply(regmatches(some, places), replacement)
  replace(text, found, some)
}
