# The figures are the program's own SVG, drawn as images on the current device.

plot.lifetime_fit <- function(x, which = NULL, ask = grDevices::dev.interactive(TRUE), ...) {
  plot_fit(x, which, ask, x$group, list(...))
}

plot_fit <- function(x, which, ask, title, options) {
  check_rsvg()
  which <- which %||% if (is.null(x$result$regress)) "survival" else "probability-plot"
  # Only these figures show intervals, which may have taken long.
  shows_intervals <- any(grepl("^(all$|profile|bootstrap)", which))
  methods <- if (shows_intervals) own_methods(list(x))
  changes <- list(plots = TRUE, interval = if (length(methods) > 0) methods else "none")
  changes[names(options)] <- options
  figures <- rerun(list(x), changes)$figures
  draw_figures(figure_texts(figures, x$result[["group"]]), which, ask, title)
}

plot.lifetime_fits <- function(x, which = NULL, ask = grDevices::dev.interactive(TRUE), ...) {
  if (ask && length(x) > prod(graphics::par("mfrow"))) {
    asked <- grDevices::devAskNewPage(TRUE)
    on.exit(grDevices::devAskNewPage(asked))
  }
  estimated <- Filter(function(fit) length(coef(fit)) > 0, unclass(x))
  draw <- function(fit, name) plot_fit(fit, which, ask, name, list(...))
  invisible(Map(draw, estimated, names(estimated)))
}

plot.lifetime_comparison <- function(x, which = NULL, ask = grDevices::dev.interactive(TRUE), ...) {
  check_rsvg()
  state <- run_again(origin_of(x)$analysis, list(plots = TRUE, ...))
  figures <- figure_texts(state$figures)
  usual <- if (any(startsWith(names(figures), "survival"))) "survival" else "probability-plot"
  draw_figures(figures, which %||% usual, ask)
}

plot.lifetime_study <- function(x, which = NULL, ask = grDevices::dev.interactive(TRUE), ...) {
  check_rsvg()
  study <- origin_of(x)
  folder <- tempfile()
  on.exit(unlink(folder, recursive = TRUE))
  run_program(study$connection, c("study", "results", study$result$id, "--plots", folder))
  paths <- list.files(folder, full.names = TRUE)
  figures <- stats::setNames(vapply(paths, read_text, ""), sub("\\.svg$", "", basename(paths)))
  draw_figures(figures, which %||% if (has_intervals(study)) "coverage" else "bias", ask)
}

check_rsvg <- function() {
  if (!requireNamespace("rsvg", quietly = TRUE)) {
    fail("plot() needs the package rsvg.", class = "lifetime_not_found")
  }
}

figure_texts <- function(figures, group = NULL) {
  if (!is.null(group)) {
    own <- function(figure) startsWith(figure$caption, paste0("Group ", group, ". "))
    figures <- Filter(own, figures)
  }
  names <- sub("\\.svg$", "", vapply(figures, `[[`, "", "name"))
  stats::setNames(vapply(figures, `[[`, "", "svg"), names)
}

draw_figures <- function(figures, which, ask, title = NULL) {
  if (length(figures) == 0) {
    fail("There is no figure, since there is no estimate.", class = "lifetime_no_estimate")
  }
  figures <- figures[unlist(lapply(which, figures_named, names(figures)))]
  if (ask && length(figures) > prod(graphics::par("mfrow"))) {
    asked <- grDevices::devAskNewPage(TRUE)
    on.exit(grDevices::devAskNewPage(asked))
  }
  for (svg in figures) {
    draw_svg(svg, title)
  }
  invisible(figures)
}

# "profile" picks profile-shape and profile-scale.
figures_named <- function(name, names) {
  found <- which(name == "all" | startsWith(paste0(names, "-"), paste0(name, "-")))
  if (length(found) == 0) {
    fail("There is no figure '", name, "'. Try \"all\", or one of ", listed(names, Inf), ".")
  }
  found
}

# Fine enough for print, where the device has no pixels of its own.
dots_per_inch <- 300

draw_svg <- function(svg, title) {
  margins <- graphics::par(mar = c(0, 0, if (is.null(title)) 0 else 2, 0))
  on.exit(graphics::par(margins))
  graphics::plot.new()
  inches <- graphics::par("pin")
  size <- dim(rsvg::rsvg_nativeraster(charToRaw(svg)))[2:1]
  shown <- size * min(inches / size)

  # A device that shrinks an image by much breaks its thin lines, so match its own pixels.
  device_dpi <- graphics::par("cra")[1] / graphics::par("cin")[1]
  is_vector <- names(grDevices::dev.cur()) %in% c("pdf", "postscript", "svg", "cairo_pdf")
  pixels <- round(shown * if (is_vector) dots_per_inch else 2 * device_dpi)
  image <- rsvg::rsvg_nativeraster(charToRaw(svg), pixels[1], pixels[2])

  graphics::plot.window(c(0, inches[1]), c(0, inches[2]), xaxs = "i", yaxs = "i")
  from <- (inches - shown) / 2
  graphics::rasterImage(image, from[1], from[2], from[1] + shown[1], from[2] + shown[2])
  if (!is.null(title)) {
    graphics::text(inches[1] / 2, from[2] + shown[2], title, pos = 3, font = 2, xpd = NA)
  }
}
