`%||%` <- function(value, otherwise) if (is.null(value)) otherwise else value

is_string <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

is_file <- function(x) is_string(x) && !grepl("\n", x, fixed = TRUE) && utils::file_test("-f", x)

without_nulls <- function(x) x[!vapply(x, is.null, NA)]

# The C locale has no encoding beyond ASCII, so there R would spell UTF-8 bytes as "<c3><a9>".
as_utf8 <- function(x) {
  x <- as.character(x)
  unreadable <- Encoding(x) == "unknown" & is.na(iconv(x, "", "UTF-8")) & validUTF8(x)
  x[unreadable] <- iconv(x[unreadable], "UTF-8", "UTF-8")
  enc2utf8(x)
}

# Seventeen significant digits tell every double from its neighbours. Adding 0 turns -0 into 0.
exact <- function(x) sprintf("%.17g", as.double(x) + 0)

camel_case <- function(x) gsub("_([a-z])", "\\U\\1", x, perl = TRUE)

snake_case <- function(x) gsub("([A-Z])", "_\\L\\1", x, perl = TRUE)

# Up to five of the values, for a message.
listed <- function(x, most = 5) {
  paste0(paste(utils::head(x, most), collapse = ", "), if (length(x) > most) ", ...")
}

counted <- function(n, noun) sprintf("%.0f %s%s", n, noun, if (n != 1) "s" else "")

read_text <- function(path) {
  lines <- readLines(path, warn = FALSE, encoding = "UTF-8")
  sub("^\ufeff", "", paste(lines, collapse = "\n"))
}

write_text <- function(text, path) writeBin(charToRaw(text), path)

split_lines <- function(text) strsplit(text, "\r?\n")[[1]]

from_utf8 <- function(bytes) {
  text <- rawToChar(bytes)
  Encoding(text) <- "UTF-8"
  text
}
