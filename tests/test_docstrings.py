"""`help()` must be enough to use anything that the package offers."""

import doctest
import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

import chtcore

PACKAGES = [
    "",
    ".method",
    ".handlers",
    ".problems",
    ".problems.typed",
    ".search",
    ".solutions",
    ".study",
    ".figures",
]
OFFERED = {
    getattr(module, name)
    for module in (import_module(f"chtcore{package}") for package in PACKAGES)
    for name in module.__all__
    if callable(getattr(module, name))
}
ROOT = Path(chtcore.__file__).parent
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(ROOT.rglob("*.py"))
    if "    >>> " in path.read_text("utf-8")
]


@pytest.mark.parametrize(
    "offered", sorted(OFFERED, key=lambda each: each.__name__), ids=lambda each: each.__name__
)
def test_an_offered_name_has_its_parameters_its_return_and_an_example(offered):
    text = inspect.cleandoc(offered.__doc__)
    assert "Examples\n--------" in text and ">>> " in text
    if inspect.isfunction(offered):
        assert "Returns\n-------" in text
    is_record = "Attributes\n" in text or (inspect.isclass(offered) and issubclass(offered, tuple))
    if not is_record and offered is not chtcore.InputError:  # which takes what any exception does
        listed = re.findall(r"\w+", " ".join(re.findall(r"^([*\w, ]+?)(?: : .*)?$", text, re.MULTILINE)))
        taken = [
            name for name in inspect.signature(offered).parameters if name[0] != "_" and name != "unknown"
        ]
        assert [name for name in taken if name not in listed] == []


@pytest.mark.parametrize("name", WITH_EXAMPLES)
@pytest.mark.slow
def test_the_examples_in_docstrings_give_what_they_show(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tried = doctest.testmod(import_module(name))
    assert tried.attempted and not tried.failed
