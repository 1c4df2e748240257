"""The examples of the manual, the README and the docstrings."""

import doctest
import re
import shutil

import pytest

from orleanslifetime import _calls


@pytest.mark.parametrize("page", ["docs/python.md", "src/clients/python/README.md"])
def test_a_pages_examples_run_in_order(page, repository, tmp_path):
    shutil.copytree(repository / "examples", tmp_path / "examples")
    blocks = re.findall(r"```python\n(.*?)```", (repository / page).read_text("utf-8"), re.DOTALL)
    assert blocks

    names = {}
    for block in blocks:
        exec(compile(block, page, "exec"), names)


def test_the_docstrings():
    failed, tried = doctest.testmod(_calls)
    assert tried > 0
    assert failed == 0
