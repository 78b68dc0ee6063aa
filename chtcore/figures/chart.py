"""`Chart`, a figure as plain data, and the small pieces that every chart is built from.

Plotly's own classes validate every property, which takes longer than a slider may. So builders make
dictionaries, and `Chart.figure` wraps them when a notebook wants a real figure.
"""

import base64
import html
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from chtcore.figures.palette import Style, colour

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Trace = dict[str, Any]
Points = Sequence[tuple[float, float]]

FONT = "Source Sans, Source Sans Pro, Helvetica, Arial, sans-serif"


@dataclass(frozen=True)
class Chart:
    """`description` says in words what the figure shows, for readers who cannot see it."""

    title: str
    description: str
    traces: list[Trace]
    layout: dict[str, Any] = field(default_factory=dict)

    def figure(self) -> "Figure":
        from plotly.graph_objects import Figure

        figure = Figure(self.traces, self.layout)
        return figure.update_layout(template="none", title=self.title, margin={"t": 80}, height=520)


def layout(x: dict[str, Any], y: dict[str, Any], **margin: int) -> dict[str, Any]:
    return {
        "xaxis": x,
        "yaxis": y,
        "margin": {"l": 52, "r": 14, "t": 8, "b": 42} | margin,
        "font": {"family": FONT, "size": 13, "color": colour("muted")},
        "paper_bgcolor": colour("paper"),
        "plot_bgcolor": colour("paper"),
        "hoverlabel": {"bgcolor": colour("paper"), "font": {"color": colour("ink"), "family": FONT}},
        "dragmode": False,
    }


def axis(title: str = "", span: Sequence[float] | None = None, **settings: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 6, "font": {"size": 13}},
        "gridcolor": colour("muted", 0.13),
        "linecolor": colour("muted", 0.45),
        "showline": True,
        "zeroline": False,
        "fixedrange": True,
        "ticklabelstandoff": 3,
        **({} if span is None else {"range": [float(end) for end in span]}),
    } | settings


def label_text(text: str) -> str:
    """Escape a user's text where Plotly reads markup. Plotly does not know the entities for quotes."""
    return html.escape(text, quote=False)


def ticks(labels: dict[float, str]) -> dict[str, Any]:
    return {"tickvals": list(labels), "ticktext": list(labels.values()), "tickangle": 0}


def plain(values: ArrayLike, decimals: int | None = None) -> list[Any]:
    """Return a list for JSON, with None where a value is NaN or infinite."""
    array = np.asarray(values, dtype=float)
    rounded = array if decimals is None else np.round(array, decimals)
    finite = np.isfinite(array)
    return rounded.tolist() if finite.all() else np.where(finite, rounded, np.array(None)).tolist()


def packed(grid: NDArray[Any]) -> dict[str, str]:
    """Return a 2-D array in Plotly's binary form, a fifth the size of its text."""
    return {
        "dtype": f"{grid.dtype.kind}{grid.itemsize}",
        "shape": ",".join(map(str, grid.shape)),
        "bdata": base64.b64encode(grid.tobytes()).decode(),
    }


def scatter(mode: str, x: Sequence[Any], y: Sequence[Any], name: str = "", **settings: Any) -> Trace:
    """Return a trace, which the key lists if it has a `name`."""
    named = {"name": name, "showlegend": bool(name)}
    return {"type": "scatter", "mode": mode, "x": x, "y": y, "hoverinfo": "skip"} | named | settings


def lines(paths: Iterable[Points], ink: str, width: float = 1, dash: str = "solid", name: str = "") -> Trace:
    """Draw many paths as one trace, which redraws far faster than a trace or a shape for each."""
    points = [point for path in paths for point in (*path, (None, None))] or [(None, None)]
    x, y = map(list, zip(*points, strict=True))
    return scatter("lines", x, y, name, line={"color": ink, "width": width, "dash": dash})


def arrow(start: tuple[float, float], end: tuple[float, float], ink: str) -> Trace:
    x, y = map(list, zip(start, end, strict=True))
    head = {"symbol": "arrow", "angleref": "previous", "standoff": 8, "size": [0, 12], "color": ink}
    return scatter("lines+markers", x, y, line={"color": ink, "width": 2}, marker=head)


def polygons(shapes: Iterable[Points], fill: str, name: str = "", hatch: str = "") -> Trace:
    trace = lines(([*shape, shape[0]] for shape in shapes), fill, width=0, name=name)
    pattern = {"fillpattern": {"shape": "/", "fgcolor": hatch, "bgcolor": fill, "size": 7, "solidity": 0.2}}
    return trace | {"fill": "toself", "fillcolor": fill} | (pattern if hatch else {})


def rectangle(left: float, right: float, bottom: float, top: float) -> Points:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def words(
    labels: Iterable[tuple[float | None, float | None, str]],
    ink: str,
    size: float = 13,
    position: str = "middle center",
    gap: float = 0,
    outlined: bool = False,
) -> Trace:
    x, y, text = map(list, zip(*(list(labels) or [(None, None, "")]), strict=True))
    outline = {"shadow": f"0 0 3px {colour('paper')}", "weight": 600} if outlined else {}
    font = {"color": ink, "size": size} | outline
    trace = scatter("text", x, y, text=text, textfont=font, textposition=position, cliponaxis=False)
    # Plotly drops text that is placed outside the axes, but sets it clear of an unseen marker.
    return trace | ({"mode": "markers+text", "marker": {"size": gap, "opacity": 0}} if gap else {})


def dots(
    x: Sequence[Any], y: Sequence[Any], ink: str, symbol: str = "circle", size: float = 8, name: str = ""
) -> Trace:
    outline = {"width": 1.6, "color": ink} if "open" in symbol else {"width": 0.7, "color": colour("paper")}
    marker = {"color": ink, "symbol": symbol, "size": size, "line": outline}
    return scatter("markers", x, y, name, marker=marker, cliponaxis=False)


def dot(place: ArrayLike | None, ink: str, symbol: str = "circle", size: float = 8, name: str = "") -> Trace:
    """Draw one point. Without a place, it stands only in the key."""
    x, y = (None, None) if place is None else plain(place)
    return dots([x], [y], ink, symbol, size, name)


def dots_3d(columns: Iterable[Sequence[Any]], ink: str, symbol: str, size: float, name: str) -> Trace:
    outline = {"width": 2 if "open" in symbol else 0, "color": ink}
    marker = {"color": ink, "symbol": symbol, "size": size, "line": outline}
    x, y, z = columns
    return scatter("markers", x, y, name, type="scatter3d", z=z, marker=marker)


def curve(x: ArrayLike, y: ArrayLike, style: Style, name: str = "", is_thin: bool = False) -> Trace:
    line = {"color": colour(style.hue), "width": 2, "dash": style.dash}
    if is_thin:
        line = {"color": colour(style.hue, 0.7), "width": 1, "dash": "solid"}
    return scatter("lines", plain(x), plain(y), name, line=line)


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, fill: str) -> Trace:
    across, bottom, top = plain(x), plain(low), plain(high)
    known = [(a, b, c) for a, b, c in zip(across, bottom, top, strict=True) if None not in (b, c)]
    outline = [(a, b) for a, b, _ in known] + [(a, c) for a, _, c in reversed(known)]
    return polygons([outline] if outline else [], fill)


def hoverable(trace: Trace, texts: Sequence[str]) -> Trace:
    return trace | {"hoverinfo": "text", "hovertext": list(texts)}


def tagged(trace: Trace, names: str) -> Trace:
    """Name a trace, so that it lights up while the reader points at a term with one of these names."""
    return trace | {"meta": names}


def scene_axis(title: str, span: Sequence[float]) -> dict[str, Any]:
    grid = {"gridcolor": colour("muted", 0.3), "zerolinecolor": colour("muted", 0.6), "showspikes": False}
    return {
        "title": {"text": title},
        "range": [*map(float, span)],
        "nticks": 5,
        "showbackground": False,
    } | grid


def scene_layout(
    axes: Sequence[dict[str, Any]], eye: Sequence[float], aspect: Sequence[float]
) -> dict[str, Any]:
    """Lay out a figure in three dimensions, which the reader can turn."""
    scene = dict(zip(("xaxis", "yaxis", "zaxis"), axes, strict=True)) | {
        "aspectmode": "manual",
        "aspectratio": dict(zip("xyz", aspect, strict=True)),
        "camera": {"eye": dict(zip("xyz", eye, strict=True)), "center": {"x": 0, "y": 0, "z": -0.15}},
        "dragmode": "turntable",
    }
    frame = {name: value for name, value in layout({}, {}, l=0, r=0, t=0, b=0).items() if "axis" not in name}
    return frame | {"scene": scene, "dragmode": "turntable"}
