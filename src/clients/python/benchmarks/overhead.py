"""What a call from Python costs over the console's, and a thousand small fits in one call.

Install the package, and run this file.
"""

import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import orleanslifetime as ol
from orleanslifetime._program import find_program

ROUNDS = 15
ROUNDS_OF_MANY = 3


def print_medians(cases: dict[str, Callable[[], object]], rounds: int) -> None:
    """The cases take turns, so that a busy machine slows them alike. The first is the baseline."""
    seconds: dict[str, list[float]] = {name: [] for name in cases}
    for _ in range(rounds):
        for name, case in cases.items():
            start = time.perf_counter()
            case()
            seconds[name].append(time.perf_counter() - start)

    medians = {name: statistics.median(each) for name, each in seconds.items()}
    baseline = next(iter(medians.values()))
    for name, median in medians.items():
        print(f"{name:<44}{median:7.3f} s {median - baseline:+7.3f} s")


def console(file: Path) -> None:
    command = [find_program(), "fit", str(file), "--model", "weibull", "--format", "json"]
    subprocess.run(command, check=True, capture_output=True)


def new_interpreter(file: Path) -> None:
    script = "import sys, orleanslifetime as ol; ol.fit(sys.argv[1], 'weibull')"
    subprocess.run([sys.executable, "-c", script, file], check=True)


def draw(size: int) -> list[float]:
    return [random.weibullvariate(1000, 1.7) for _ in range(size)]


def one_fit(file: Path) -> None:
    times = draw(100)
    file.write_text("\n".join(["time", *map(repr, times)]))
    cases: dict[str, Callable[[], object]] = {
        "100 times: the console": lambda: console(file),
        "  a call with the path": lambda: ol.fit(file, "weibull"),
        "  a call with a list": lambda: ol.fit(times, "weibull"),
        "  starting Python, importing and calling": lambda: new_interpreter(file),
    }
    print_medians(cases, ROUNDS)


def many_fits(file: Path) -> None:
    samples = [draw(20) for _ in range(1000)]
    rows = [f"{group},{each!r}" for group, times in enumerate(samples) for each in times]
    file.write_text("\n".join(["group,time", *rows]))
    cases: dict[str, Callable[[], object]] = {
        "1,000 samples of 20: the console": lambda: console(file),
        "  one call": lambda: ol.fit(samples, "weibull", progress=False),
        "  with Wald limits": lambda: ol.fit(samples, "weibull", interval="wald", progress=False),
    }
    print_medians(cases, ROUNDS_OF_MANY)


if __name__ == "__main__":
    random.seed(1)
    with tempfile.TemporaryDirectory() as folder:
        one_fit(Path(folder, "one.csv"))
        many_fits(Path(folder, "many.csv"))
