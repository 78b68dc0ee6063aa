"""C01 to C20 as the official evaluator of September 2024 computes them. C21 to C28 reuse C12 to C19.

Each takes the shifted point z, and z times each of the problem's matrices. It fills g and h, and returns f.
`terms` is room for one number a variable, as sums.py explains.
"""

import math

import numpy as np

from chtcore.problems.cec2017.sums import (
    largest,
    neighbour_gaps,
    product,
    rastrigin,
    ripples,
    rosenbrock,
    schwefel,
    sphere,
    total,
    total_size,
    weighted_cosines,
    weighted_sines,
    wells,
)
from chtcore.problems.cec2017.trigonometry import cos, cos_pi, sin, sin_pi
from chtcore.support.arrays import Floats
from chtcore.support.jit import inlined


def c01(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    g[0] = wells(z, terms)
    return schwefel(z)


def c02(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    g[0] = wells(turned[0], terms)
    return schwefel(z)


def c03(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    g[0] = wells(z, terms)
    h[0] = -weighted_sines(z, 0.1 * math.pi, terms)
    return schwefel(z)


def c04(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    g[0] = -weighted_sines(z, 2.0, terms)
    g[1] = weighted_sines(z, 1.0, terms)
    return rastrigin(z, terms)


def c05(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    g[0] = ripples(turned[0], 50.0, 2.0, -40.0, terms)
    g[1] = ripples(turned[1], 50.0, 2.0, -40.0, terms)
    return rosenbrock(z)


def c06(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    for i in range(len(z)):
        terms[i] = z[i] * sin(2 * math.sqrt(abs(z[i])))
    roots = total(terms)
    h[0], h[1] = -weighted_sines(z, 1.0, terms), weighted_sines(z, math.pi, terms)
    h[2], h[3] = -weighted_cosines(z, 1.0, terms), weighted_cosines(z, math.pi, terms)
    h[4], h[5] = roots, -roots
    return rastrigin(z, terms)


def c07(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    for i in range(len(z)):
        terms[i] = z[i] - 100 * cos(0.5 * z[i]) + 100
    balance = total(terms)
    h[0], h[1] = balance, -balance
    return weighted_sines(z, 1.0, terms)


def c08(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    h[0], h[1] = schwefel(z[0::2]), schwefel(z[1::2])
    return largest(z)


def c09(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    chain = 0.0
    for i in range(0, len(z) - 2, 2):
        chain += (z[i] ** 2 - z[i + 2]) ** 2
    g[0], h[0] = product(z[1::2]), chain
    return largest(z)


def c10(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    h[0], h[1] = schwefel(z), neighbour_gaps(z)
    return largest(z)


def c11(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    g[0], h[0] = product(z), neighbour_gaps(z)
    return total(z)


def c12(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    g[0], g[1] = 4 - total_size(z), sphere(z) - 4
    return rastrigin(z, terms)


def c13(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    level = total(z)
    g[0], g[1], g[2] = rastrigin(z, terms) - 100, level - 2 * len(z), 5 - level
    return rosenbrock(z)


def c14(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    for i in range(len(z)):
        terms[i] = cos_pi(2 * z[i])
    squares, waves = sphere(z), total(terms)
    g[0], h[0] = squares - z[0] ** 2 + 1 - abs(z[0]), squares - 4
    return 20 + math.e - 20 * math.exp(-0.2 * math.sqrt(squares / len(z))) - math.exp(waves / len(z))


def c15(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    f = 0.0
    for i in range(len(z)):
        f = max(f, abs(z[i]))
    g[0], h[0] = sphere(z) - 100 * len(z), cos(f) + sin(f)
    return f


def c16(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    f = total_size(z)
    s = cos(f) + sin(f)
    g[0], h[0] = sphere(z) - 100 * len(z), s**2 - math.exp(s) - 1 + math.e
    return f


def c17(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    for i in range(len(z)):
        terms[i] = cos(z[i] / math.sqrt(i + 1))
    squares, waves, signs = sphere(z), product(terms), 0.0
    for i in range(len(z)):
        lead = abs(z[i]) - (squares - z[i] ** 2) - 1
        signs += 1.0 if lead > 0 else -1.0 if lead < 0 else 0.0
    g[0], h[0] = 1 - signs, squares - 4 * len(z)
    return squares / 4000 + 1 - waves


def c18(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    for i in range(len(z)):
        size = abs(z[i])  # Rastrigin's terms are even, so the sign can go
        t = size if size < 0.5 else np.floor(2 * size + 0.5) / 2
        terms[i] = t**2 - 10 * cos_pi(2 * t) + 10
    f = total(terms)
    for i in range(len(z)):
        terms[i] = sin_pi(z[i] - 1) ** 2
    waves, chain = product(terms), 0.0
    for i in range(len(z) - 1):
        chain += 100 * (z[i] ** 2 - z[i + 1]) ** 2
    g[0], g[1], h[0] = 1 - total_size(z), sphere(z) - 100 * len(z), chain + waves
    return f


def c19(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    for i in range(len(z)):
        terms[i] = math.sqrt(abs(z[i])) + 2 * sin(z[i] ** 3)
    f = total(terms)
    for i in range(len(z)):
        terms[i] = sin(2 * z[i]) ** 2
    waves, decay = total(terms), 0.0
    for i in range(len(z) - 1):
        decay += math.exp(-0.2 * math.sqrt(z[i] ** 2 + z[i + 1] ** 2))
    g[0], g[1] = -10 * decay + 10 * (len(z) - 1) * math.exp(5), waves - len(z) / 2
    return f


def c20(z: Floats, turned: Floats, g: Floats, h: Floats, terms: Floats) -> float:
    for i in range(len(z) - 1):
        terms[i] = _schaffer(z[i], z[i + 1])
    terms[-1] = _schaffer(z[-1], z[0])
    c = cos(total(z))
    g[0], g[1] = c**2 - 0.25 * c - 0.125, math.exp(c) - math.exp(0.25)
    return total(terms)


@inlined
def _schaffer(a: float, b: float) -> float:
    radius = math.sqrt(a**2 + b**2)
    return 0.5 + (sin(radius) ** 2 - 0.5) / (1 + 0.001 * radius) ** 2
