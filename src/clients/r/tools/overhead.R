# What a call from R costs beyond the console's. With the package installed and `lifetime` on the
# PATH: Rscript tools/overhead.R [ROUNDS]
#
# The console and R take turns, so that a busy machine slows both alike.

rounds <- as.integer(c(commandArgs(TRUE), 15)[1])
seconds <- function(code) system.time(code, gcFirst = FALSE)[["elapsed"]]

console <- function(path) {
  arguments <- c("fit", path, "--model", "weibull", "--format", "json")
  seconds(processx::run("lifetime", arguments, stdout = NULL, stderr = NULL))
}

from_r <- function(x) seconds(orleanslifetime::lifetime_fit(x, model = "weibull", progress = FALSE))

# In a new session, with the loading of the package and of those that it uses.
first_from_r <- function(path) {
  code <- paste(
    "x <- read.csv(commandArgs(TRUE))$time",
    "cat(system.time(orleanslifetime::lifetime_fit(x, model = 'weibull'))[['elapsed']])",
    sep = "; "
  )
  as.numeric(processx::run(file.path(R.home("bin"), "Rscript"), c("-e", code, path))$stdout)
}

data_file <- function(rows) {
  path <- tempfile(fileext = ".csv")
  utils::write.csv(rows, path, row.names = FALSE)
  path
}

report <- function(name, rounds, of_console, of_r) {
  times <- replicate(rounds, c(of_console(), of_r()))
  extra <- stats::quantile(times[2, ] - times[1, ], c(0.5, 0.25, 0.75))
  cat(sprintf(
    "%-12s console %.3f s, R %.3f s, extra %.3f s (quartiles %.3f to %.3f)\n",
    name, stats::median(times[1, ]), stats::median(times[2, ]), extra[1], extra[2], extra[3]
  ))
}

set.seed(1)
one <- stats::rweibull(100, 2, 1000)
one_file <- data_file(data.frame(time = one))
many <- replicate(1000, stats::rweibull(20, 2, 1000), simplify = FALSE)
many_file <- data_file(data.frame(group = rep(1:1000, each = 20), time = unlist(many)))

invisible(c(console(one_file), from_r(one)))
cat("Medians. One fit has 100 rows, and each of the 1,000 has 20. All have profile intervals.\n")
report("first call", rounds, function() console(one_file), function() first_from_r(one_file))
report("later calls", rounds, function() console(one_file), function() from_r(one))
report("1,000 fits", ceiling(rounds / 3), function() console(many_file), function() from_r(many))
