# R allows any text as a name, but the program reads some signs as syntax and ignores case.
# A name travels as it is where it can, since reports and figures show it. Any other gets a
# stand-in, and results and messages get the name back.

# A regression of 30 terms must fit into the program's 1,000 characters.
formula_characters <- 900

covariate_names <- function(names, taken) {
  sent <- gsub("[^\\p{L}\\p{N}_.:()^*/+<> -]| (?=at\\b)", "_", as_utf8(names), perl = TRUE)
  sent <- substr(sent, 1, formula_characters %/% length(names) - 10)
  unbalanced <- !grepl("^((?:[^()]|\\((?1)\\))*)$", sent, perl = TRUE)
  sent[unbalanced] <- gsub("[()]", "_", sent[unbalanced])
  distinct_names(sent, names, c(taken, "pi"))
}

group_names <- function(names) {
  sent <- gsub("[^\\p{L}\\p{N}_.+ -]", "_", as_utf8(names), perl = TRUE)
  distinct_names(sent, names, taken = c("", "na", "nan", "null", "none", ".", "-"))
}

# The number keeps a stand-in apart from the others, and from the words of a message.
distinct_names <- function(sent, names, taken) {
  sent <- trimws(gsub(" +", " ", sent))
  altered <- sent != as_utf8(names)
  repeat {
    sent[altered] <- paste0(sent[altered], "_", which(altered))
    altered <- duplicated(c(taken, folded(sent)))[-seq_along(taken)]
    if (!any(altered)) {
      return(sent)
    }
  }
}

# Outside a UTF-8 locale R may not know the case of a letter, so all beyond ASCII count as one.
folded <- function(x) {
  tolower(if (l10n_info()[["UTF-8"]]) x else gsub("[^ -~]", "?", x, perl = TRUE))
}

# `sent` holds the program's names, and is named by R's. Other names pass unchanged.
to_program <- function(names, sent) replaced(names, names(sent), sent)

from_program <- function(names, sent) replaced(names, sent, names(sent))

replaced <- function(x, from, to) {
  place <- match(x, from)
  replace(x, !is.na(place), to[place[!is.na(place)]])
}
