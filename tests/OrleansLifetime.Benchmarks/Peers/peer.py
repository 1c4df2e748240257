"""Refits the given resamples with SciPy's L-BFGS-B, each started at its parent's estimate.

Usage: python3 peer.py MODEL FILE. Prints CPU microseconds a fit, then each refit's point.
"""
import sys
import time

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, gammaln


def nhg(z, x, failed):
    grown = np.log1p(np.exp(z[1]) * x)
    hazard = np.expm1(np.exp(z[0]) * grown)
    return z.sum() + np.expm1(z[0]) * grown - hazard - 2 * np.log1p(np.expm1(z[2]) * np.exp(-hazard))


def burr(z, x, failed):
    power = np.exp(z[0]) * (np.log(x) - z[2])
    return z[0] + z[1] - np.log(x) + power - (np.exp(z[1]) + 1) * np.log1p(np.exp(power))


def weibull(z, x, failed):
    power = np.exp(z[0]) * (np.log(x) - z[1])
    return failed * (z[0] - np.log(x) + power) - np.exp(power)


def gamma(z, x, failed):
    shape = np.exp(z[0])
    return (shape - 1) * np.log(x) - x * np.exp(-z[1]) - shape * z[1] - gammaln(shape)


def elg(z, x, failed):
    a = expit(z[0])
    power = np.exp(z[3]) * (np.log(x) - z[4])
    log_cdf = np.log(-np.expm1(-np.exp(power)))
    log_rest = np.log1p(-a * np.exp(np.exp(z[1]) * log_cdf))
    return (np.log(a) + z[1] + z[2] + z[3] - np.log(x) + power - np.exp(power) + np.expm1(z[1]) * log_cdf
            + np.expm1(z[2]) * np.log(-log_rest) - np.exp(z[2]) * np.log(-np.log1p(-a)) - log_rest)


def objective(z, log_terms, x, failed):
    total = -log_terms(z, x, failed).sum()
    return min(total, 1e10) if np.isfinite(total) else 1e10


def main(model, path):
    log_terms = {terms.__name__: terms for terms in (nhg, burr, weibull, gamma, elg)}[model]
    with open(path) as file:
        lines = [(tag, np.array(numbers, dtype=float)) for tag, *numbers in map(str.split, file)]
    latest, points = {}, []
    began = time.process_time()
    for tag, numbers in lines:
        latest[tag] = numbers
        if tag in ("outer", "inner"):
            x, failed = (np.repeat(latest[column], numbers.astype(int)) for column in ("times", "failed"))
            points.append(minimize(objective, latest["estimate" if tag == "outer" else "parent"], (log_terms, x, failed),
                                   method="L-BFGS-B", bounds=list(zip(latest["lower"], latest["upper"]))).x)
            if tag == "outer":
                latest["parent"] = points[-1]
    print(1e6 * (time.process_time() - began) / len(points))
    np.savetxt(sys.stdout, points, fmt="%.17g")


np.seterr(all="ignore")
main(*sys.argv[1:])
