"""Move a formula's shape by rewriting its text. A drawing has no other form than its formulas."""

import re
from dataclasses import dataclass
from math import ceil, floor, log10

import numpy as np

from chtcore.support.arrays import Floats

NUMBER = r"(?:\d+\.?\d*|\.\d+)"
COMPARISON = re.compile(r"<=|>=|==|[≤≥<>=]")
FLIPPED = {"<=": ">=", "≤": ">=", "<": ">=", ">=": "<=", "≥": "<=", ">": "<="}


@dataclass(frozen=True, eq=False)
class Sheet:
    """The two variables' names and ranges. Places are in the problem's own units."""

    names: tuple[str, str]
    low: Floats
    size: Floats

    def written(self, length: float) -> str:
        """Round a length to about a pixel of the map."""
        return _decimal(length, ceil(-log10(self.size.min() / 500)))

    def coefficients(self, text: str) -> Floats | None:
        """Return a, b and c if the text is a·x + b·y + c, term by term."""
        variable = "|".join(map(re.escape, self.names))
        term = re.compile(rf"\s*([+-]?)\s*(?:({NUMBER})(?:\s*\*?\s*({variable}))?|({variable}))\s*(?=[+-]|$)")
        found, position = np.zeros(3), 0
        while position < len(text):
            if not (match := term.match(text, position)):
                return None
            name = match[3] or match[4]
            found[self.names.index(name) if name else 2] += float(match[1] + (match[2] or "1"))
            position = match.end()
        return found if position else None

    def slope(self, text: str) -> Floats | None:
        """Return a and b if the text is a·x + b·y + c, and is not flat."""
        found = self.coefficients(text)
        return found[:2] if found is not None and found[:2].any() else None

    def line(self, text: str) -> Floats | None:
        """Return a, b and c if the text compares a·x + b·y with c."""
        sides = [self.coefficients(side) for side in COMPARISON.split(text)]
        if len(sides) != 2 or sides[0] is None or sides[1] is None or (sides[0] == sides[1])[:2].all():
            return None
        return (sides[0] - sides[1]) * (1, 1, -1)

    def linear_text(self, normal: Floats) -> str:
        decimals = 2 - floor(log10(np.abs(normal * self.size).max() / self.size.max()))
        terms = [(_decimal(each, decimals), name) for each, name in zip(normal, self.names, strict=True)]
        text = " + ".join(f"{each}*{name}" for each, name in terms if each != "0")
        return re.sub(r"(?<![\w.])1\*", "", text).replace("+ -", "- ")

    def line_text(self, normal: Floats, through: Floats, comparison: str) -> str:
        left = self.linear_text(normal)
        rounded = self.coefficients(left)
        assert rounded is not None
        decimals = ceil(-log10(np.abs(normal * self.size).max() / 1000))
        return f"{left} {comparison} {_decimal(float(rounded[:2] @ through), decimals)}"

    def centre(self, text: str) -> Floats | None:
        """Return a and b if the text is (x − a)² + (y − b)²."""
        squares = (
            rf"(?:{name}|\({name}\s*([+-]\s*{NUMBER})\))\s*\^\s*2" for name in map(re.escape, self.names)
        )
        match = re.fullmatch(r"\s*{}\s*\+\s*{}\s*".format(*squares), text)
        return (
            None if match is None else np.array([-float(each.replace(" ", "")) for each in match.groups("0")])
        )

    def circle(self, text: str) -> tuple[Floats, float] | None:
        """Return the centre and the radius."""
        left, *right = COMPARISON.split(text)
        centre = self.centre(left)
        match = re.fullmatch(rf"\s*({NUMBER})\s*(\^\s*2)?\s*", right[0]) if len(right) == 1 else None
        if centre is None or match is None:
            return None
        return centre, float(match[1]) ** (1 if match[2] else 0.5)

    def bowl_text(self, centre: Floats) -> str:
        return " + ".join(f"{self._shifted(*each)}^2" for each in zip(self.names, centre, strict=True))

    def round_text(self, centre: Floats) -> str:
        """Return a bowl that looks round on the map, even where the variables' ranges are far apart."""
        scales = self.size / self.size.min() if self.size.max() > 2 * self.size.min() else (1, 1)
        return " + ".join(
            f"{self._shifted(*each)}^2" for each in zip(self.names, centre, scales, strict=True)
        )

    def circle_text(self, centre: Floats, radius: float, comparison: str) -> str:
        return f"{self.bowl_text(centre)} {comparison} {self.written(radius)}^2"

    def moved(self, text: str, shift: Floats, factor: float = 1) -> str:
        """Enlarge any formula's shape by `factor` about the origin, and then shift it.

        Each x stands as (x − a)/s, so a and s are changed where they are, and brackets never pile up.
        """
        for name, step in zip(self.names, shift.tolist(), strict=True):
            inner = rf"{re.escape(name)}(?: ([+-]) ({NUMBER}))?"
            forms = rf"(?<![\w)])\((?:{inner}|\({inner}\))/({NUMBER})\)|(?<![\w)])\({inner}\)"
            pattern = rf"{forms}|(?<![^\W\d])(?<![^\W\d]\d){re.escape(name)}(?!\w)"

            def rewritten(match: re.Match[str], name: str = name, step: float = step) -> str:
                is_sum = bool(match[1])  # (x − a/s) is not x shifted and then divided
                if is_sum:
                    return match[0].replace(name, self._shifted(name, step, factor), 1)
                sign, size = match[3] or match[6] or "+", match[4] or match[7] or 0
                return self._shifted(
                    name, step - factor * float(f"{sign}{size}"), factor * float(match[5] or 1)
                )

            text = re.sub(pattern, rewritten, text)
        return text

    def _shifted(self, name: str, centre: float, scale: float = 1) -> str:
        size = self.written(abs(centre))
        text = name if size == "0" else f"({name} {'-' if centre > 0 else '+'} {size})"
        divisor = _decimal(scale, 2 - floor(log10(scale)))
        return text if divisor == "1" else f"({text}/{divisor})"


def comparison_of(text: str) -> str:
    """Return the text's comparison, or nothing unless it has exactly one."""
    found = COMPARISON.findall(text)
    return found[0] if len(found) == 1 else ""


def _decimal(value: float, decimals: int) -> str:
    return np.format_float_positional(round(float(value), decimals) + 0.0, trim="-")
