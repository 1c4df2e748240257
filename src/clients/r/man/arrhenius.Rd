\name{arrhenius}
\alias{arrhenius}
\title{Arrhenius's Term for a Temperature}
\description{
11604.518 / (\code{celsius} + 273.15). As a covariate that acts on time, its coefficient is the
activation energy in electronvolts.
}
\usage{
arrhenius(celsius)
}
\arguments{
  \item{celsius}{temperatures in degrees Celsius.}
}
\value{A numeric vector.}
\examples{
# With 0.7 eV, life at 60 degrees is this many times that at 125.
exp(0.7 * (arrhenius(60) - arrhenius(125)))
}
