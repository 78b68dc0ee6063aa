"""The problems that the tour meets after the cabin."""

from dataclasses import replace

import numpy as np

from chtcore.problems.cec2006.g01_g12 import g06
from chtcore.support.arrays import Floats
from chtcore.ui.parts.runs.exercises import CABIN, Exercise

RING = Exercise.teaching("ring").dearer(8)


def _off_shore(a: Floats, b: Floats) -> Floats:
    islands = (-1.2, -1.1, 1.7), (-1.3, 1.8, 0.9), (1.7, 1.4, 0.25)
    return np.min([np.hypot(a - across, b - up) - radius for across, up, radius in islands], axis=0)


# As the teaching problem `islands`, with a smallest island that a phone can show beneath its star.
ISLANDS = Exercise(lambda a, b: (a - 2.58) ** 2 + (b - 2.06) ** 2, (1.9, 1.55), inequalities=[_off_shore])


def _g06(a: Floats, b: Floats) -> Floats:
    """Return f and both constraints, with f in hundreds so that one range of prices suits ISLANDS too."""
    g = np.empty((2, *np.shape(a)))
    return np.array([g06(np.array([a, b]), g, g) / 100, *g])


# CEC 2006's G06, with its box cut down to where its thin crescent can be seen.
CRESCENT = Exercise(
    lambda a, b: _g06(a, b)[0],
    (14.095, 0.8429607892),
    inequalities=[lambda a, b: _g06(a, b)[1], lambda a, b: _g06(a, b)[2]],
    low=(13, 0),
    high=(15.5, 10),
)

THICKEST_WALL = 13.5  # cm
UNITS = {"mm": 10.0, "cm": 1.0, "m": 0.01}  # in a centimetre


def _walled(unit: float) -> Exercise:
    limit = [lambda walls, _: unit * (walls - THICKEST_WALL)]
    return replace(CABIN, optimum=(THICKEST_WALL, 18), inequalities=limit)


WALLED = {name: _walled(unit) for name, unit in UNITS.items()}

BEND = 10  # cm
# A diving board, by its width and thickness in centimetres.
BOARD = Exercise(
    lambda width, thickness: 6 * width + 120 * thickness,
    (50, 5),
    [lambda width, thickness: 12_500 / (width * thickness**2) - BEND],
    low=(20, 2.5),
    high=(90, 8.5),
)
