"""Follows the tutorials as a reader would, with the installed command and package.

In a page, a python block that starts with "# NAME.py" is saved under that name, and an sh block is run. A text block
shows how the output of the last sh block begins, with rounded numbers.
"""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from tools import EXAMPLES, INSTALLED, PYTHON, ROOT, need, run

TUTORIALS = ROOT / "docs/tutorials"
IN_ORDER = ["protein.md", "ligand.md", "field.md", "map.md"]
NUMBER = re.compile(r"-?\d+(?:\.(\d+))?")
TWICE_THE_DEFAULT_TOLERANCE = 2e-5


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def assert_begins_as_shown(printed, shown):
    expected, found = shown.removesuffix("...\n").split(), printed.split()
    assert len(found) >= len(expected), printed
    for word, actual in zip(expected, found):
        number = NUMBER.fullmatch(word.rstrip(","))
        if number:
            last_digit = 10.0 ** -len(number[1] or "")
            close = pytest.approx(float(number[0]), abs=1.01 * last_digit, rel=TWICE_THE_DEFAULT_TOLERANCE)
            assert float(actual.rstrip(",")) == close, printed
        else:
            assert actual == word, printed


def follow(page):
    variables = {
        "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
        "XDG_CACHE_HOME": str(INSTALLED / "cache"),
        "MPLBACKEND": "agg",
    }
    printed, unused = None, set()
    for language, text in blocks(page):
        if language == "python":
            name = re.match(r"# (\w+\.py)\n", text)[1]
            Path(name).write_text(text)
            unused.add(name)
        elif language == "sh":
            done = run("sh", "-ec", text, **variables)
            assert "warning" not in done.stderr.lower(), done.stderr
            printed = done.stdout
            unused -= set(text.split())
        else:
            assert_begins_as_shown(printed, text)
    assert printed is not None and not unused, f"{page.name} does not run {unused or 'anything'}"
    for picture in re.findall(r"\(\.\./plots/(\S+)\)", page.read_text()):
        assert Path(picture).read_bytes().startswith(b"\x89PNG")


def test_the_tutorials_print_and_draw_what_they_show():
    need(*PYTHON, "python3-simtk", "python3-matplotlib")
    shutil.copytree(EXAMPLES / "protein", ".", dirs_exist_ok=True)
    for name in IN_ORDER:
        follow(TUTORIALS / name)


def test_no_tutorial_is_left_out():
    # ManualProgramsTest runs the Java program, and test_accelerate.py the simulation in OpenMM.
    assert {page.name for page in TUTORIALS.glob("*.md")} == {*IN_ORDER, "java.md", "openmm.md"}


def test_the_readme_prints_what_it_says():
    need(*PYTHON)
    Path("examples").symlink_to(EXAMPLES)
    (program,) = (text for language, text in blocks(ROOT / "README.md") if language == "python")
    assert_begins_as_shown(run(sys.executable, "-c", program).stdout, re.search(r"# (\S+) kcal", program)[1])
