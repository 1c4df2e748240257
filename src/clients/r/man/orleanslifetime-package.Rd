\name{orleanslifetime-package}
\alias{orleanslifetime-package}
\alias{orleanslifetime}
\alias{lifetime_available}
\title{Lifetime Distributions, Bootstrap Intervals and Coverage Studies}
\description{
\code{\link{lifetime_fit}} fits a model, \code{\link{lifetime_compare}} ranks many, and
\code{\link{lifetime_study}} runs a Monte Carlo study. The program \command{lifetime} does the
computing, so the results are those of its console.

\code{lifetime_available} says whether that program is found.
}
\usage{
lifetime_available()
}
\value{\code{TRUE} or \code{FALSE}.}
\section{Where the work is done}{
The program is that of the option \code{orleanslifetime.program}, or else of the variable
\env{LIFETIME_PROGRAM}, or else \command{lifetime} on the \env{PATH}.

With the argument \code{server} or the variable \env{LIFETIME_SERVER}, the work goes to a
\command{lifetime serve} over HTTP, and no program is needed. Its token comes from \code{token},
\env{LIFETIME_TOKEN_FILE} or \env{LIFETIME_TOKEN}. A token is remembered for the session, and is not
written into a result.
}
\section{Progress and interrupts}{
Work that lasts over two seconds shows its progress, unless \code{progress} or the option
\code{orleanslifetime.progress} is \code{FALSE}. An interrupt stops the work, on a server too.
A study keeps what is stored, and the same call resumes it.
}
\section{Conditions}{
Every error has the class \code{lifetime_error}, and one of these:
\describe{
  \item{\code{lifetime_input_error}}{the data or an argument are at fault}
  \item{\code{lifetime_no_estimate}}{limits or figures were asked of a fit that has no estimate}
  \item{\code{lifetime_not_found}}{the program, or the package \pkg{rsvg}, is missing}
  \item{\code{lifetime_server_error}}{the server did not answer, or refused}
  \item{\code{lifetime_cancelled}}{someone else cancelled the work}
  \item{\code{lifetime_failure}}{the program failed}
}
Every warning has the class \code{lifetime_warning}; some also have \code{lifetime_dropped_rows}
or \code{lifetime_doubtful_interval}. Every message has \code{lifetime_message}; some also have
\code{lifetime_progress} or \code{lifetime_note}.
}
\examples{
lifetime_available()
}
