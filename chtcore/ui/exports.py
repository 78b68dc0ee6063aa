"""A run as files: its history as CSV, and Python that repeats it."""

import csv
import io
import math
import re
from collections.abc import Mapping

from chtcore import handlers, method, search
from chtcore.search import Optimiser, Result


def history_csv(results: Mapping[str, Result]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for number, (name, result) in enumerate(results.items()):
        columns = result.history.columns()
        if number == 0:
            writer.writerow(["technique", *columns])
        for row in zip(*columns.values(), strict=True):
            writer.writerow([name, *("" if math.isnan(value) else value for value in row)])
    return text.getvalue()


def python_script(problem_code: str, methods: Mapping[str, str | Optimiser], budget: int, seed: int) -> str:
    """`problem_code` defines `problem`. An optimiser's repr is the call that builds it."""
    entries = "".join(f"    {name!r}: {each!r},\n" for name, each in methods.items())
    called = set(re.findall(r"(\w+)\(", entries))
    imports = [
        f"from {module.__name__} import {', '.join(names)}\n"
        for module in (handlers, method, search)
        if (names := sorted(called & set(module.__all__)))
    ]
    return (
        f"from chtcore import minimize\n{''.join(imports)}{problem_code.strip()}\n\n"
        f"methods = {{\n{entries}}}\n"
        "for name, method in methods.items():\n"
        f"    result = minimize(problem, method, max_evals={budget}, seed={seed})\n"
        "    print(name, result.message, result.x)\n"
    )
