"""The pictures in the manual are those that the examples draw now."""

import re

import pytest

from conftest import ROOT, run

# Pixels are written to one decimal, and another processor may round one the other way.
LAST_DIGIT = 0.11
NUMBER = r"-?\d+(?:\.\d+)?"


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pictures")
    run(f"make pictures PICTURES={folder}")
    return folder


def test_the_manual_shows_all_that_is_drawn_and_keeps_nothing_else(drawn):
    pages = "".join(page.read_text() for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")])
    shown = set(re.findall(r"!\[.*?\]\((?:docs/)?(.*?)\)", pages))
    assert shown == {path.name for path in drawn.iterdir()}
    assert shown == {path.name for path in ROOT.glob("docs/*.svg")}


@pytest.mark.parametrize("path", sorted(ROOT.glob("docs/*.svg")), ids=lambda path: path.name)
def test_a_picture_is_not_stale(path, drawn):
    kept, fresh = path.read_text(), (drawn / path.name).read_text()
    advice = "run `make pictures`"
    assert re.findall(">(.*)</text>", kept) == re.findall(">(.*)</text>", fresh), advice
    assert re.sub(NUMBER, "", kept) == re.sub(NUMBER, "", fresh), advice
    kept, fresh = ([float(x) for x in re.findall(NUMBER, text)] for text in (kept, fresh))
    assert kept == pytest.approx(fresh, rel=0, abs=LAST_DIGIT), advice
