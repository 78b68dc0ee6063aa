"""The formulas of G01 to G12. Each fills g and h for the point x, and returns f."""

from math import cos, pi, sin, sqrt

import numpy as np

from chtcore.support.arrays import Floats


def g01(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13 = x
    g[0] = 2 * x1 + 2 * x2 + x10 + x11 - 10
    g[1] = 2 * x1 + 2 * x3 + x10 + x12 - 10
    g[2] = 2 * x2 + 2 * x3 + x11 + x12 - 10
    g[3] = -8 * x1 + x10
    g[4] = -8 * x2 + x11
    g[5] = -8 * x3 + x12
    g[6] = -2 * x4 - x5 + x10
    g[7] = -2 * x6 - x7 + x11
    g[8] = -2 * x8 - x9 + x12
    concave = 5 * (x1 + x2 + x3 + x4) - 5 * (x1**2 + x2**2 + x3**2 + x4**2)
    return concave - (x5 + x6 + x7 + x8 + x9 + x10 + x11 + x12 + x13)


def g02(x: Floats, g: Floats, h: Floats) -> float:
    fourth_powers, squares, weighted, product, total = 0.0, 1.0, 0.0, 1.0, 0.0
    for i in range(20):
        square = cos(x[i]) ** 2
        fourth_powers += square**2
        squares *= square
        weighted += (i + 1) * x[i] ** 2
        product *= x[i]
        total += x[i]
    g[0] = 0.75 - product
    g[1] = total - 7.5 * 20
    return -abs((fourth_powers - 2 * squares) / sqrt(weighted))


def g03(x: Floats, g: Floats, h: Floats) -> float:
    product, squares = 1.0, 0.0
    for i in range(10):
        product *= x[i]
        squares += x[i] ** 2
    h[0] = squares - 1
    return -1e5 * product  # (√n)ⁿ at n = 10


def g04(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5 = x
    u = 85.334407 + 0.0056858 * x2 * x5 + 0.0006262 * x1 * x4 - 0.0022053 * x3 * x5
    v = 80.51249 + 0.0071317 * x2 * x5 + 0.0029955 * x1 * x2 + 0.0021813 * x3**2
    w = 9.300961 + 0.0047026 * x3 * x5 + 0.0012547 * x1 * x3 + 0.0019085 * x3 * x4
    g[0], g[1] = u - 92, -u
    g[2], g[3] = v - 110, 90 - v
    g[4], g[5] = w - 25, 20 - w
    return 5.3578547 * x3**2 + 0.8356891 * x1 * x5 + 37.293239 * x1 - 40792.141


def g05(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4 = x
    g[0] = -x4 + x3 - 0.55
    g[1] = -x3 + x4 - 0.55
    h[0] = 1000 * sin(-x3 - 0.25) + 1000 * sin(-x4 - 0.25) + 894.8 - x1
    h[1] = 1000 * sin(x3 - 0.25) + 1000 * sin(x3 - x4 - 0.25) + 894.8 - x2
    h[2] = 1000 * sin(x4 - 0.25) + 1000 * sin(x4 - x3 - 0.25) + 1294.8
    return 3 * x1 + 0.000001 * x1**3 + 2 * x2 + (0.000002 / 3) * x2**3


def g06(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2 = x
    g[0] = 100 - (x1 - 5) ** 2 - (x2 - 5) ** 2
    g[1] = (x1 - 6) ** 2 + (x2 - 5) ** 2 - 82.81
    return (x1 - 10) ** 3 + (x2 - 20) ** 3


def g07(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    g[0] = -105 + 4 * x1 + 5 * x2 - 3 * x7 + 9 * x8
    g[1] = 10 * x1 - 8 * x2 - 17 * x7 + 2 * x8
    g[2] = -8 * x1 + 2 * x2 + 5 * x9 - 2 * x10 - 12
    g[3] = 3 * (x1 - 2) ** 2 + 4 * (x2 - 3) ** 2 + 2 * x3**2 - 7 * x4 - 120
    g[4] = 5 * x1**2 + 8 * x2 + (x3 - 6) ** 2 - 2 * x4 - 40
    g[5] = x1**2 + 2 * (x2 - 2) ** 2 - 2 * x1 * x2 + 14 * x5 - 6 * x6
    g[6] = 0.5 * (x1 - 8) ** 2 + 2 * (x2 - 4) ** 2 + 3 * x5**2 - x6 - 30
    g[7] = -3 * x1 + 6 * x2 + 12 * (x9 - 8) ** 2 - 7 * x10
    f = x1**2 + x2**2 + x1 * x2 - 14 * x1 - 16 * x2 + (x3 - 10) ** 2 + 4 * (x4 - 5) ** 2 + (x5 - 3) ** 2
    return f + 2 * (x6 - 1) ** 2 + 5 * x7**2 + 7 * (x8 - 11) ** 2 + 2 * (x9 - 10) ** 2 + (x10 - 7) ** 2 + 45


def g08(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2 = x
    g[0] = x1**2 - x2 + 1
    g[1] = 1 - x1 + (x2 - 4) ** 2
    return -(sin(2 * pi * x1) ** 3) * sin(2 * pi * x2) / (x1**3 * (x1 + x2))


def g09(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5, x6, x7 = x
    g[0] = -127 + 2 * x1**2 + 3 * x2**4 + x3 + 4 * x4**2 + 5 * x5
    g[1] = -282 + 7 * x1 + 3 * x2 + 10 * x3**2 + x4 - x5
    g[2] = -196 + 23 * x1 + x2**2 + 6 * x6**2 - 8 * x7
    g[3] = 4 * x1**2 + x2**2 - 3 * x1 * x2 + 2 * x3**2 + 5 * x6 - 11 * x7
    f = (x1 - 10) ** 2 + 5 * (x2 - 12) ** 2 + x3**4 + 3 * (x4 - 11) ** 2
    return f + 10 * x5**6 + 7 * x6**2 + x7**4 - 4 * x6 * x7 - 10 * x6 - 8 * x7


def g10(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8 = x
    g[0] = -1 + 0.0025 * (x4 + x6)
    g[1] = -1 + 0.0025 * (x5 + x7 - x4)
    g[2] = -1 + 0.01 * (x8 - x5)
    g[3] = -x1 * x6 + 833.33252 * x4 + 100 * x1 - 83333.333
    g[4] = -x2 * x7 + 1250 * x5 + x2 * x4 - 1250 * x4
    g[5] = -x3 * x8 + 1250000 + x3 * x5 - 2500 * x5
    return x1 + x2 + x3


def g11(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2 = x
    h[0] = x2 - x1**2
    return x1**2 + (x2 - 1) ** 2


def g12(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3 = x
    to_nearest_ball = 0.0  # the centres form a lattice, so the nearest is found axis by axis
    for i in range(3):
        to_nearest_ball += (x[i] - min(max(np.rint(x[i]), 1.0), 9.0)) ** 2
    g[0] = to_nearest_ball - 0.0625
    return -(100 - (x1 - 5) ** 2 - (x2 - 5) ** 2 - (x3 - 5) ** 2) / 100
