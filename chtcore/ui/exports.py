"""A run as files: its history as CSV, and Python that repeats it."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from chtcore import handlers, method, search
from chtcore.search import Optimiser, Result
from chtcore.solutions import to_csv


def history_csv(results: Mapping[str, Result]) -> str:
    columns: dict[str, list[Any]] = defaultdict(list)
    for name, result in results.items():
        count = len(result.history)
        noted = {"note": [result.note] * count} if result.note else {}
        for heading, values in ({"technique": [name] * count} | result.history.columns() | noted).items():
            columns[heading] += values
    return to_csv(columns)


def python_script(problem_code: str, methods: Mapping[str, str | Optimiser], budget: int, seed: int) -> str:
    """`problem_code` imports `minimize` and defines `problem`. An optimiser's repr builds it."""
    entries = "".join(f"    {name!r}: {each!r},\n" for name, each in methods.items())
    called = set(re.findall(r"(\w+)\(", entries))
    imports = [
        f"from {module.__name__} import {', '.join(names)}\n"
        for module in (handlers, method, search)
        if (names := sorted(called & set(module.__all__)))
    ]
    return (
        f"{''.join(imports)}{problem_code.strip()}\n\n"
        f"methods = {{\n{entries}}}\n"
        "for name, method in methods.items():\n"
        f"    result = minimize(problem, method, max_evals={budget}, seed={seed})\n"
        "    print(name, result.message, result.x)\n"
    )
