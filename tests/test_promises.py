"""A program that was written against a release keeps working."""

import inspect
from functools import reduce
from pathlib import Path
from pkgutil import resolve_name

import pytest

LINES = Path(__file__).with_name("offered_names.txt").read_text("utf-8").splitlines()
OFFERED = {name: parameters for name, *parameters in (line.split() for line in LINES if line[0] != "#")}


def test_every_released_name_is_still_there_with_its_parameters_in_order():
    broken = {}
    for name, parameters in OFFERED.items():
        path, *member = name.split(":")
        try:
            found = reduce(getattr, member, resolve_name(":".join(path.rsplit(".", 1))))
        except (ImportError, AttributeError) as error:
            broken[name] = str(error)
            continue
        taken = [each for each in inspect.signature(found).parameters if each != "self"] if parameters else []
        if taken[: len(parameters)] != parameters:
            broken[name] = taken
    assert broken == {}


@pytest.mark.parametrize("package", sorted({name.partition(":")[0].rpartition(".")[0] for name in OFFERED}))
def test_whatever_a_package_offers_is_listed(package):
    assert {f"{package}.{name}" for name in getattr(resolve_name(package), "__all__", ())} <= OFFERED.keys()
