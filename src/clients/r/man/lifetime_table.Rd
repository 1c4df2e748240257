\name{lifetime_table}
\alias{lifetime_table}
\title{The Other Tables of a Result}
\description{Gives one table of a fit, a list of fits, a comparison or a study.}
\usage{
lifetime_table(x, name)
}
\arguments{
  \item{x}{a result. A comparison or a study must still have all its columns.}
  \item{name}{the table. Every result has \code{"warnings"}.}
}
\section{Tables of fits}{
\describe{
  \item{\code{estimates}}{each target's estimate and limits}
  \item{\code{ratios}}{the ratio that each coefficient gives}
  \item{\code{statistics}}{criteria and distances, with any p-values}
  \item{\code{tests}}{likelihood-ratio tests of a regression's columns}
  \item{\code{groups}}{the test that one law serves all the groups of the call}
  \item{\code{gaps}}{values between the limits that are ruled out}
  \item{\code{maxima}}{other local maxima}
}
}
\section{Tables of a comparison}{
\code{ranking}, \code{estimates}, and the \code{tests} of nested pairs.
}
\section{Tables of a study}{
\describe{
  \item{\code{intervals}, \code{estimates}}{coverage and width; bias and spread}
  \item{\code{cells}}{each cell's true values, and its failed replicas}
  \item{\code{estimators}, \code{ranks}}{for a study of several estimators}
  \item{\code{run}}{the id, seed, version and time}
  \item{\code{rows}}{every replica, read from where the study is stored}
}
}
\value{A data frame, which is empty if there is nothing to show.}
\examples{
if (lifetime_available()) {
  fits <- lifetime_fit(mpg ~ 1, mtcars, "lognormal", group = am)
  lifetime_table(fits, "groups")
}
}
