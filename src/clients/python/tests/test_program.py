"""Finding the program, talking to it, and passing on what it says."""

import os
import re
import signal
import subprocess
import sys

import numpy as np
import pytest

import orleanslifetime as ol
from orleanslifetime import _options, _process, _program, _progress
from orleanslifetime._wording import with_keywords

INTERRUPTED = 130
TIMES = [3.0, 7.0, 12.0, 18.0, 40.0]


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts a Python script in the program's place."""

    def install(script):
        path = tmp_path / "lifetime"
        path.write_text(f"#!{sys.executable}\nimport sys\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setenv("LIFETIME_PROGRAM", str(path))
        return path

    return install


def test_the_order_in_which_the_program_is_sought(stand_in, tmp_path, monkeypatch):
    program = stand_in("")
    carried = tmp_path / "carried"
    carried.touch()
    monkeypatch.setattr(_program, "CARRIED", carried)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert _program.find_program() == str(program)

    monkeypatch.delenv("LIFETIME_PROGRAM")
    assert _program.find_program() == str(carried)
    carried.unlink()
    assert _program.find_program() == str(program)
    program.unlink()
    with pytest.raises(ol.ProgramError, match="not found"):
        ol.fit(TIMES, "weibull")


def test_a_program_that_dies_with_every_pipe_full(stand_in):
    stand_in("print('x' * 10**6); sys.stderr.write('y' * 10**6 + ' last words'); sys.exit(7)")
    with pytest.raises(ol.ProgramError, match=r"exit code 7\. y+ last words"):
        ol.fit(np.arange(1.0, 100_000), "weibull")


def test_a_request_far_larger_than_a_pipe():
    times = np.random.default_rng(3).exponential(size=100_000)
    fit = ol.fit(times, "exponential", interval="none")
    assert fit.estimates["rate"] == pytest.approx(1 / times.mean())


def test_import_and_a_plain_fit_load_no_heavy_library():
    script = (
        "import sys, orleanslifetime as ol; fit = ol.fit([1, 2, 4], 'weibull');"
        "repr(fit); fit._repr_html_(); print({'numpy', 'pandas', 'scipy'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


@pytest.mark.parametrize(
    ("command", "keywords"),
    [("fit", _options.FIT_KEYWORDS), ("compare", _options.COMPARE_KEYWORDS)],
)
def test_every_option_of_the_console_is_a_keyword(command, keywords):
    text = subprocess.check_output([_program.find_program(), command, "--help"], text=True)
    options = {name.replace("-", "_") for name in re.findall(r"^  --([a-z-]+)", text, re.MULTILINE)}
    # The model is an argument, outputs are methods of the result, and a request names no file.
    elsewhere = {"model", "format", "table", "report", "save_resamples"}
    assert options - elsewhere <= {keyword.rstrip("_") for keyword in keywords}


def test_mistakes_in_options():
    with pytest.raises(TypeError, match="Did you mean 'seen_by'"):
        ol.fit(TIMES, "weibull", seenby=TIMES)
    with pytest.raises(ol.InputError, match="weibull"):
        ol.fit(TIMES, "wiebull")
    with pytest.raises(ol.InputError, match="`gof_bootstrap`"):
        ol.fit(TIMES, "weibull", gof_bootstrap=0)
    with pytest.raises(ol.InputError, match="whole number"):
        ol.fit(TIMES, "weibull", workers="$(exit 1)")


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("leave out --seen-by.", "leave out `seen_by`."),
        ("--to needs --from, the start", "`to` needs `from_`, the start"),
        ("prefer --interval calibrated-profile.", 'prefer interval="calibrated-profile".'),
        ("the law's '--seen-by' or --verbose", "the law's '--seen-by' or --verbose"),
    ],
)
def test_options_in_messages_become_keywords(message, expected):
    assert with_keywords(message) == expected


def test_progress_shows_only_for_work_that_lasts(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    line = _progress.ProgressLine()
    line(ol.Progress(1, 4, "resamples"))
    assert capsys.readouterr().err == ""

    monkeypatch.setattr(_progress, "QUIET_SECONDS", 0)
    line(ol.Progress(1, 4, "resamples"))
    assert capsys.readouterr().err.startswith("\r[" + "#" * 6 + "-" * 18 + "] 1 of 4 resamples")
    ol.fit(TIMES, "exponential", progress=False)
    assert capsys.readouterr().err == ""


def test_a_long_fit_shows_its_progress_and_stops_at_an_interrupt(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    monkeypatch.setattr(_progress, "QUIET_SECONDS", 0)
    draw, start, started = _progress.ProgressLine.__call__, _process.start, []

    def draw_and_interrupt(line, progress):
        draw(line, progress)
        if progress.unit == "resamples":
            os.kill(os.getpid(), signal.SIGINT)

    def start_and_keep(*arguments):
        started.append(start(*arguments))
        return started[-1]

    monkeypatch.setattr(_progress.ProgressLine, "__call__", draw_and_interrupt)
    monkeypatch.setattr(_process, "start", start_and_keep)
    with pytest.raises(KeyboardInterrupt):
        ol.fit(TIMES * 20, "gamma", interval="double-percentile", outer=50_000, inner=5000)

    assert re.search(r"\r\[#*-*\] [\d,]+ of 50,000 resamples.*\r +\r$", capsys.readouterr().err)
    # It stopped by itself, and did not have to be killed.
    assert [process.returncode for process in started] == [INTERRUPTED]
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
