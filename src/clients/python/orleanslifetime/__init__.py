"""Lifetime distributions, bootstrap intervals and coverage studies.

`fit` fits one model, `compare` ranks many, and `study` finds out how intervals cover. Each runs
the `lifetime` program, and so gives the console's results to the last bit.
"""

from ._calls import compare, fit, study
from ._comparison import Comparison, Comparisons
from ._errors import InputError, LifetimeError, LifetimeWarning, ProgramError
from ._figures import Figure, Figures, Report
from ._fit import Fit, Fits
from ._options import CompareOptions, FitOptions, StudyOptions
from ._progress import Progress
from ._records import Coefficient, Counts, Interval, LikelihoodRatioTest, Target
from ._study import Study

__version__ = "0.1.0"

__all__ = [
    "Coefficient",
    "CompareOptions",
    "Comparison",
    "Comparisons",
    "Counts",
    "Figure",
    "Figures",
    "Fit",
    "FitOptions",
    "Fits",
    "InputError",
    "Interval",
    "LifetimeError",
    "LifetimeWarning",
    "LikelihoodRatioTest",
    "ProgramError",
    "Progress",
    "Report",
    "Study",
    "StudyOptions",
    "Target",
    "compare",
    "fit",
    "study",
]
