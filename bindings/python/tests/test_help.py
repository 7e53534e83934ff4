"""Everything public has help with an example that runs, and the package covers the header."""

import doctest
import inspect
import re
from pathlib import Path

import numpy as np
import pytest

import mrep
from conftest import ROOT
from mrep import Polytope

SOURCE = Path(mrep.__file__).parent
HEADER = ROOT / "include/mrep.h"
METHODS = {name: getattr(Polytope, name) for name in dir(Polytope) if not name.startswith("_")}
EXPORTS = {name: getattr(mrep, name) for name in mrep.__all__}
FUNCTIONS = {name: value for name, value in EXPORTS.items() if inspect.isfunction(value)}
CLASSES = {name: EXPORTS[name] for name in ("Polytope", "Polyhedron", "LinearSystem", "Tube")}
OF_OTHERS = {
    f"{kind}.{name}": getattr(CLASSES[kind], name)
    for kind in ("Polyhedron", "LinearSystem", "Tube")
    for name in vars(CLASSES[kind])
    if name[0] != "_"
}
WITH_EXAMPLES = {"mrep": mrep, **CLASSES, **METHODS, **OF_OTHERS, **FUNCTIONS}
UNUSED = {
    "mrep_clone": "A set never changes, so a copy is the same Python object.",
    "mrep_map_rows": "A map is the user's own matrix, which has its shape.",
    "mrep_map_cols": "Likewise.",
}


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_example_runs(name):
    names = {"np": np, "mrep": mrep, "Polytope": Polytope}
    examples = doctest.DocTestParser().get_doctest(WITH_EXAMPLES[name].__doc__, names, name, "", 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_no_example_is_left_out():
    written = sum(path.read_text().count(">>> ") for path in SOURCE.glob("*.py"))
    assert written == sum(each.__doc__.count(">>> ") for each in WITH_EXAMPLES.values())


def test_every_export_has_help_and_its_public_name():
    assert all(value.__doc__ and value.__module__ == "mrep" for value in EXPORTS.values())


def test_every_c_function_is_used():
    declared = set(re.findall(r"\b(mrep_\w+)\(", HEADER.read_text()))
    code = "".join(path.read_text() for path in SOURCE.glob("*.py"))
    used = set(re.findall(r"\blib\.(mrep_\w+)", code))
    assert used <= declared
    # A function's twin that ends in _with does the same, and can be interrupted.
    assert {name for name in declared - used if name + "_with" not in used} == set(UNUSED)


def test_the_statuses_are_those_of_the_header():
    numbers = dict(re.findall(r"MREP_ERROR_(\w+) = (\d+)", HEADER.read_text()))
    kinds = {name: mrep._errors.KINDS.get(int(code), mrep.Error) for name, code in numbers.items()}
    assert kinds == {
        **dict.fromkeys(["DIMENSION", "VALUE", "EMPTY", "FORMAT"], ValueError),
        **dict.fromkeys(["NULL", "INTERNAL"], mrep.Error),
        "UNBOUNDED": mrep.UnboundedError,
        "LIMIT": mrep.LimitError,
        "CANCELLED": mrep.CancelledError,
        "NUMERICAL": mrep.NumericalError,
    }
