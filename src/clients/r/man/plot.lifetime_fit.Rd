\name{plot.lifetime_fit}
\alias{plot.lifetime_fit}
\alias{plot.lifetime_fits}
\alias{plot.lifetime_comparison}
\alias{plot.lifetime_study}
\title{Figures of a Fit, a Comparison or a Study}
\description{Draws the program's own figures on the current device. It needs the package \pkg{rsvg}.}
\usage{
\method{plot}{lifetime_fit}(x, which = NULL, ask = grDevices::dev.interactive(TRUE), ...)
\method{plot}{lifetime_fits}(x, which = NULL, ask = grDevices::dev.interactive(TRUE), ...)
\method{plot}{lifetime_comparison}(x, which = NULL, ask = grDevices::dev.interactive(TRUE), ...)
\method{plot}{lifetime_study}(x, which = NULL, ask = grDevices::dev.interactive(TRUE), ...)
}
\arguments{
  \item{x}{a result.}
  \item{which}{names of figures, or \code{"all"}. The start of a name, such as \code{"profile"},
    picks every figure that has it.}
  \item{ask}{whether to ask before each new page, if there are several.}
  \item{...}{other options of the analysis, such as \code{level}. A study takes none.}
}
\details{
A fit or a comparison has \code{survival} (the default), \code{density}, \code{cdf}, \code{hazard},
\code{pp}, \code{qq} and \code{weibull-plot}. A regression has \code{probability-plot} (the
default), \code{life} and \code{residuals} instead. Both have \code{profile}, and \code{bootstrap}
after a bootstrap.

A study has \code{coverage} (the default), \code{bias}, \code{cv}, \code{rmse}, \code{zip} and
\code{standard-errors}, as far as its design allows. They need the program even with a server.

A figure is drawn as an image, so \code{lines} and \code{points} cannot add to it.
}
\value{The SVG text of each figure that was drawn, invisibly.}
\examples{
if (lifetime_available() && requireNamespace("rsvg")) {
  fit <- lifetime_fit(c(12.5, 31, 47, 58, 76, 90, 131, 204), model = "weibull")
  plot(fit, "weibull-plot")
}
}
