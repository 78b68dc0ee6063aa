"""These nodes show figures, and play recorded frames on them."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple, Protocol

from chtcore.ui.kit.nodes import Node

Trace = Mapping[str, Any]  # in Plotly's language


class Figure(Protocol):
    """A figure is Plotly's traces and layout, with a description for readers who cannot see it."""

    @property
    def title(self) -> str: ...
    @property
    def description(self) -> str: ...
    @property
    def traces(self) -> Sequence[Trace]: ...
    @property
    def layout(self) -> Mapping[str, Any]: ...


@dataclass(frozen=True)
class Handle:
    """The reader drags a handle, or moves it with the arrow keys, to change the two named settings.

    An empty name holds that coordinate still. `limits` narrows the other's range from that of its axis. With
    `is_log`, the axis shows the settings' common logarithm.

    A handle with a `base` sets nothing, and its page is sent a `Drag`. A mouse can also take it by any point
    of its `shape`.
    """

    names: tuple[str, str]
    at: tuple[float, float]
    label: str
    text: str = ""
    hue: str = "ink"
    limits: tuple[float, float] | None = None
    is_log: bool = False
    hint: str = "Drag it, or press the arrow keys."
    base: str = ""
    shape: Sequence[Sequence[float]] = ()


class Drag(NamedTuple):
    """The handle with this name has moved from `start`, where it had this `base`, to `end`."""

    name: str
    base: str
    start: Sequence[float]
    end: Sequence[float]


@dataclass(frozen=True)
class Area:
    """A press within these `sides`, which are left, right, bottom and top, applies the `changes`."""

    sides: Sequence[float]
    label: str
    changes: Mapping[str, str | None]
    pressed: bool = False
    text: str = ""


@dataclass(frozen=True)
class ChartView(Node):
    """A figure is drawn by Plotly, and its `marks` are painted over it without redrawing it.

    With `painted`, Plotly draws only the axes and the traces are painted too, in a tenth of the time. A
    `bare` figure needs no Plotly at all: it has linear axes with given ranges and ticks, and no export. A
    player addresses the figure by its `role`. A click on a mark writes the mark's `customdata` to the setting
    that `picks` names. A trace lights up while the reader points at a term that names its `meta`.
    """

    kind = "chart"
    figure: Figure
    style: str = ""
    _: KW_ONLY
    handles: Sequence[Handle] = ()
    areas: Sequence[Area] = ()
    marks: Sequence[Trace] = ()
    painted: bool = False
    bare: bool = False
    role: str = ""
    picks: str = ""

    def data(self) -> dict[str, Any]:
        parts: dict[str, Any] = {"figure": vars(self.figure), "handles": list(map(vars, self.handles))}
        parts["areas"] = list(map(vars, self.areas))
        return super().data() | parts | {"painted": self.painted or self.bare}


@dataclass(frozen=True)
class Legend(Node):
    """One legend serves several figures. It has an entry for each named trace."""

    kind = "legend"
    title: str
    traces: Sequence[Trace]


@dataclass(frozen=True)
class ChartState:
    """In one frame, a chart has these marks, and its curves are veiled beyond x = `reveal`.

    A `figure` replaces the chart's own until a later frame has another. With `glides`, marks move smoothly to
    their places in the next frame. With `trail`, only so many points of the chart's own marks are painted.
    """

    marks: Sequence[Trace] = ()
    figure: Figure | None = None
    reveal: float | None = None
    glides: bool = False
    trail: int | None = None


@dataclass(frozen=True)
class Frame:
    """A frame gives the state of charts and the content of boxes, each by its role."""

    clock: str
    charts: Mapping[str, ChartState]
    boxes: Mapping[str, Node] = field(default_factory=dict)

    def data(self) -> dict[str, Any]:
        charts = {
            role: vars(state) | {"figure": state.figure and vars(state.figure)}
            for role, state in self.charts.items()
        }
        boxes = {role: node.data() for role, node in self.boxes.items()}
        return {"clock": self.clock, "charts": charts, "boxes": boxes}

    def encoded(self) -> str:
        """Return the frame as JSON, which a player takes too. A job can thus spare the pages that work."""
        return json.dumps(self.data(), separators=(",", ":"))


@dataclass(frozen=True)
class Brief:
    """A brief player has one button and a scrubber, with these `labels`, and keeps nothing in the link.

    It shows `rate` frames a second. It rests for `delay` seconds on its poster before it starts by itself,
    and if it `loops`, on its last frame before it starts again.
    """

    labels: Mapping[str, str]  # for Play, Pause, Replay and Moment
    rate: float
    delay: float = 0.0
    loops: bool = False


@dataclass(frozen=True)
class Player(Node):
    """A player shows the frame that its `setting` names, or without one the last.

    It has been sent the frames before `first` already. `length` is how many are expected, and `total` how
    many there are once that is known. A `poster` stands in for the last frame, so that the others need not be
    sent until they are played. Playing or scrubbing returns the settings in `clears` to their defaults.
    """

    kind = "player"
    id: str
    setting: str
    first: int
    frames: Sequence[Frame | str]
    length: int
    total: int | None
    poster: Frame | str | None = None
    waiting: str = ""
    clears: Sequence[str] = ()
    autoplay: bool = False
    brief: Brief | None = None

    def data(self) -> dict[str, Any]:
        frames = [frame if isinstance(frame, str) else frame.data() for frame in self.frames]
        poster = self.poster.data() if isinstance(self.poster, Frame) else self.poster
        parts = {"poster": poster, "brief": self.brief and vars(self.brief)}
        return super().data() | parts | {"frames": frames}
