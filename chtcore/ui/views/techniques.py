"""Turn the registry's techniques into settings and legends."""

from collections.abc import Mapping
from dataclasses import replace

from chtcore.figures.chart import curve
from chtcore.figures.palette import Style
from chtcore.handlers import TECHNIQUES
from chtcore.handlers.technique import Parameter, Scales
from chtcore.ui.kit.charts import Legend
from chtcore.ui.kit.settings import Number

LABELS = {name: technique.label for name, technique in TECHNIQUES.items()}


def setting_of(parameter: Parameter, scales: Scales | None = None) -> Number:
    """Return a technique's slider. With a map's `scales`, it has the range that suits that map."""
    if scales and parameter.on_map:
        parameter = replace(parameter, **parameter.on_map(scales))  # type: ignore[arg-type]
    name, ends = parameter.link_name or parameter.name, (parameter.low, parameter.high)
    return Number(
        name,
        parameter.label,
        parameter.default,
        *ends,
        parameter.step,
        not parameter.step,
        help=parameter.meaning,
    )


def legend(title: str, styles: Mapping[str, Style]) -> Legend:
    return Legend(title, [curve([], [], style, name) for name, style in styles.items()])
