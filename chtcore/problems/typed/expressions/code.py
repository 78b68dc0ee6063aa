"""Write trees as NumPy code."""

import inspect
import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from chtcore.problems.typed.expressions.operations import ARITHMETIC, COMPARISONS, FUNCTIONS, holds
from chtcore.problems.typed.expressions.parser import BINDING, Tree


@cache
def bare_source(function: Callable[..., Any]) -> str:
    """Return a function's source without its annotations, which an exported script could not resolve."""
    return re.sub(r"(:| ->) (Any|Floats|(list|tuple)\[.*?\])", "", inspect.getsource(function)).rstrip()


class Coder:
    """`identifiers` has each name's spelling in Python. Read `imports` and `sources` last."""

    def __init__(self, identifiers: Mapping[str, str]) -> None:
        self._identifiers, self._uses_reduce = identifiers, False
        self._operations: set[Callable[..., Any]] = set()

    @property
    def imports(self) -> str:
        return "from functools import reduce\n\n" if self._uses_reduce else ""

    @property
    def sources(self) -> list[str]:
        """The functions of ours that the code calls."""
        return sorted(map(bare_source, self._operations))

    def code(self, node: Tree, at_least: int = 0) -> str:
        """Return the node's code, in brackets if it binds more loosely than `at_least`."""
        code = self._bare(node)
        return f"({code})" if node.kind != "compare" and node.binding < at_least else code

    def _bare(self, node: Tree) -> str:
        match node.kind:
            case "number":
                return repr(node.value)
            case "constant":
                return f"np.{node.name}"
            case "name":
                return self._identifiers[node.name]
            case "negate":
                return "-" + self.code(node.parts[0], BINDING["negate"])
            case "power" if node.signs != ("^",):
                self._operations.add(ARITHMETIC[node.signs[0]])
                return f"{node.signs[0]}({', '.join(map(self.code, node.parts))})"
            case "power":
                base, exponent = node.parts
                return f"{self.code(base, node.binding + 1)} ** {self.code(exponent, BINDING['negate'])}"
            case "sum" | "product":
                rest = zip(node.signs, node.parts[1:], strict=True)
                tail = "".join(f" {sign} {self.code(part, node.binding + 1)}" for sign, part in rest)
                return self.code(node.parts[0], node.binding) + tail
        arguments = ", ".join(map(self.code, node.parts))
        if node.kind == "compare":
            self._operations.add(holds)
            return f"holds([{', '.join(f'np.{COMPARISONS[s].__name__}' for s in node.signs)}], {arguments})"
        function = f"np.{FUNCTIONS[node.name].__name__}"
        if len(node.parts) <= 2:
            return f"{function}({arguments})"
        self._uses_reduce = True
        return f"reduce({function}, [{arguments}])"
