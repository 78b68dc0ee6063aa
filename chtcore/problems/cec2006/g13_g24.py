"""The formulas of G13 to G24. Each fills g and h for the point x, and returns f."""

from math import cos, exp, log, sin

import numpy as np

from chtcore.support.arrays import Floats


def g13(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5 = x
    h[0] = x1**2 + x2**2 + x3**2 + x4**2 + x5**2 - 10
    h[1] = x2 * x3 - 5 * x4 * x5
    h[2] = x1**3 + x2**3 + 1
    return exp(x1 * x2 * x3 * x4 * x5)


G14_C = np.array([-6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179])


def g14(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    h[0] = x1 + 2 * x2 + 2 * x3 + x6 + x10 - 2
    h[1] = x4 + 2 * x5 + x6 + x7 - 1
    h[2] = x3 + x7 + x8 + 2 * x9 + x10 - 1
    total = x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9 + x10
    f = 0.0
    for i in range(10):
        f += x[i] * (G14_C[i] + log(x[i] / total))
    return f


def g15(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3 = x
    h[0] = x1**2 + x2**2 + x3**2 - 25
    h[1] = 8 * x1 + 14 * x2 + 7 * x3 - 56
    return 1000 - x1**2 - 2 * x2**2 - x3**2 - x1 * x2 - x1 * x3


G16_Y_RANGES = np.array([
    (213.1, 405.23), (17.505, 1053.6667), (11.275, 35.03), (214.228, 665.585), (7.458, 584.463),
    (0.961, 265.916), (1.612, 7.046), (0.146, 0.222), (107.99, 273.366), (922.693, 1286.105),
    (926.832, 1444.046), (18.766, 537.141), (1072.163, 3247.039), (8961.448, 26844.086), (0.063, 0.386),
    (71084.33, 140000), (2802713, 12146108),
])  # fmt: skip


def g16(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5 = x
    y1 = x2 + x3 + 41.6
    y2 = 12.5 / (0.024 * x4 - 4.62) + 12
    y3 = (0.0003535 * x1**2 + 0.5311 * x1 + 0.08705 * y2 * x1) / (0.052 * x1 + 78 + 0.002377 * y2 * x1)
    y4 = 19 * y3
    c4 = 0.04782 * (x1 - y3) + 0.1956 * (x1 - y3) ** 2 / x2 + 0.6376 * y4 + 1.594 * y3
    y5 = (x1 - y3 - y4) * (0.950 - c4 / (100 * x2))
    y6 = x1 - y5 - y4 - y3
    c8 = (y5 + y4) * 0.995
    y7 = c8 / y1
    y8 = c8 / 3798
    y9 = 96.82 / (y7 - 0.0663 * y7 / y8 - 0.3153) + 0.321 * y1
    y10 = 1.29 * y5 + 1.258 * y4 + 2.29 * y3 + 1.71 * y6
    y11 = 1.71 * x1 - 0.452 * y4 + 0.580 * y3
    c12 = 0.995 * y10 + 1998
    y12 = 12.3 / 752.3 * x1 + (1.75 * y2) * (0.995 * x1) / c12
    y13 = c12 - 1.75 * y2
    y14 = 3623 + 64.4 * x2 + 58.4 * x3 + 146312 / (y9 + x5)
    y15 = y13 / (0.995 * y10 + 60.8 * x2 + 48 * x4 - 0.1121 * y14 - 5095)
    y16 = 148000 - 331000 * y15 + 40 * y13 - 61 * y15 * y13
    y17 = 14130000 - 1328 * y10 - 531 * y11 + (2324 * y10 - 28740000 * y2) / c12
    g[0] = 0.28 / 0.72 * y5 - y4
    g[1] = x3 - 1.5 * x2
    g[2] = 3496 * y2 / c12 - 21
    g[3] = 110.6 + y1 - 62212 / (y9 + x5)
    for i, y in enumerate((y1, y2, y3, y4, y5, y6, y7, y8, y9, y10, y11, y12, y13, y14, y15, y16, y17)):
        g[4 + 2 * i] = G16_Y_RANGES[i, 0] - y
        g[5 + 2 * i] = y - G16_Y_RANGES[i, 1]
    f = 0.000117 * y14 + 0.1365 + 0.00002358 * y13 + 0.000001502 * y16 + 0.0321 * y12 + 0.004324 * y5
    f += 0.0001 * (y13 / y15 - y13 / 0.52) / (1.104 - 0.72 * y15)
    return f + 37.48 * y2 / c12 - 0.0000005843 * y17


def g17(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5, x6 = x
    coupling, own3, own4 = x3 * x4 / 131.078, 0.90798 * x3**2 / 131.078, 0.90798 * x4**2 / 131.078
    amount1 = 300 - coupling * cos(1.48477 - x6) + own3 * cos(1.47588)
    amount2 = -coupling * cos(1.48477 + x6) + own4 * cos(1.47588)
    h[0] = amount1 - x1
    h[1] = amount2 - x2
    h[2] = -x5 - coupling * sin(1.48477 + x6) + own4 * sin(1.47588)
    h[3] = 200 - coupling * sin(1.48477 - x6) + own3 * sin(1.47588)
    # As in the official evaluator, x₁ and x₂ only select the prices. The best known f belongs to this form.
    price1 = 30 + (x1 >= 300)
    price2 = 28 + (x2 >= 100) + (x2 >= 200)
    return price1 * amount1 + price2 * amount2


def g18(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    g[0] = x3**2 + x4**2 - 1
    g[1] = x9**2 - 1
    g[2] = x5**2 + x6**2 - 1
    g[3] = x1**2 + (x2 - x9) ** 2 - 1
    g[4] = (x1 - x5) ** 2 + (x2 - x6) ** 2 - 1
    g[5] = (x1 - x7) ** 2 + (x2 - x8) ** 2 - 1
    g[6] = (x3 - x5) ** 2 + (x4 - x6) ** 2 - 1
    g[7] = (x3 - x7) ** 2 + (x4 - x8) ** 2 - 1
    g[8] = x7**2 + (x8 - x9) ** 2 - 1
    g[9] = x2 * x3 - x1 * x4
    g[10] = -x3 * x9
    g[11] = x5 * x9
    g[12] = x6 * x7 - x5 * x8
    return -0.5 * (x1 * x4 - x2 * x3 + x3 * x9 - x5 * x9 + x5 * x8 - x6 * x7)


G19_A = np.array([
    (-16, 2, 0, 1, 0), (0, -2, 0, 0.4, 2), (-3.5, 0, 2, 0, 0), (0, -2, 0, -4, -1), (0, -9, -2, 1, -2.8),
    (2, 0, -4, 0, 0), (-1, -1, -1, -1, -1), (-1, -2, -3, -2, -1), (1, 2, 3, 4, 5), (1, 1, 1, 1, 1),
])  # fmt: skip
G19_B = np.array([-40, -2, -0.25, -4, -4, -1, -40, -60, 5, 1])
G19_C = np.array([
    (30.0, -20, -10, 32, -10), (-20, 39, -6, -31, 32), (-10, -6, 10, -6, -10), (32, -31, -6, 39, -20),
    (-10, 32, -10, -20, 30),
])  # fmt: skip
G19_D = np.array([4.0, 8, 10, 6, 2])
G19_E = np.array([-15.0, -27, -36, -18, -12])


def g19(x: Floats, g: Floats, h: Floats) -> float:
    f = 0.0
    for j in range(5):
        coupled, linear = 0.0, 0.0
        for i in range(5):
            coupled += G19_C[i, j] * x[10 + i]
        for i in range(10):
            linear += G19_A[i, j] * x[i]
        g[j] = -2 * coupled - 3 * G19_D[j] * x[10 + j] ** 2 - G19_E[j] + linear
        f += coupled * x[10 + j] + 2 * G19_D[j] * x[10 + j] ** 3
    for i in range(10):
        f -= G19_B[i] * x[i]
    return f


# The report's a and b repeat after 12 entries.
G20_A = np.array([0.0693, 0.0577, 0.05, 0.2, 0.26, 0.55, 0.06, 0.1, 0.12, 0.18, 0.1, 0.09])
G20_B = np.array([44.094, 58.12, 58.12, 137.4, 120.9, 170.9, 62.501, 84.94, 133.425, 82.507, 46.07, 60.097])
G20_C = np.array([123.7, 31.7, 45.7, 14.7, 84.7, 27.7, 49.7, 7.1, 2.1, 17.7, 0.85, 0.64])
G20_D = np.array([31.244, 36.12, 34.784, 92.7, 82.7, 91.6, 56.708, 82.7, 80.8, 64.517, 49.4, 49.1])
G20_E = np.array([0.1, 0.3, 0.4, 0.3, 0.6, 0.3])


def g20(x: Floats, g: Floats, h: Floats) -> float:
    f, total, first_by_b, second_by_b, first_by_d = 0.0, 0.0, 0.0, 0.0, 0.0
    for i in range(12):
        f += G20_A[i] * (x[i] + x[i + 12])
        total += x[i] + x[i + 12]
        first_by_b += x[i] / G20_B[i]
        second_by_b += x[i + 12] / G20_B[i]
        first_by_d += x[i] / G20_D[i]
    for i in range(6):
        j = i if i < 3 else i + 3
        g[i] = (x[j] + x[j + 12]) / (total + G20_E[i])
    for i in range(12):
        h[i] = x[i + 12] / (G20_B[i] * second_by_b) - G20_C[i] * x[i] / (40 * G20_B[i] * first_by_b)
    h[12] = total - 1
    h[13] = first_by_d + 0.7302 * 530 * (14.7 / 40) * second_by_b - 1.671
    return f


def g21(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5, x6, x7 = x
    g[0] = -x1 + 35 * x2**0.6 + 35 * x3**0.6
    h[0] = -300 * x3 + 7500 * x5 - 7500 * x6 - 25 * x4 * x5 + 25 * x4 * x6 + x3 * x4
    h[1] = 100 * x2 + 155.365 * x4 + 2500 * x7 - x2 * x4 - 25 * x4 * x7 - 15536.5
    h[2] = -x5 + log(-x4 + 900)
    h[3] = -x6 + log(x4 + 300)
    h[4] = -x7 + log(-2 * x4 + 700)
    return x1


def g22(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22 = x
    g[0] = -x1 + x2**0.6 + x3**0.6 + x4**0.6
    h[0] = x5 - 1e5 * x8 + 1e7
    h[1] = x6 + 1e5 * x8 - 1e5 * x9
    h[2] = x7 + 1e5 * x9 - 5e7
    h[3] = x5 + 1e5 * x10 - 3.3e7
    h[4] = x6 + 1e5 * x11 - 4.4e7
    h[5] = x7 + 1e5 * x12 - 6.6e7
    h[6] = x5 - 120 * x2 * x13
    h[7] = x6 - 80 * x3 * x14
    h[8] = x7 - 40 * x4 * x15
    h[9] = x8 - x11 + x16
    h[10] = x9 - x12 + x17
    h[11] = -x18 + log(x10 - 100)
    h[12] = -x19 + log(-x8 + 300)
    h[13] = -x20 + log(x16)
    h[14] = -x21 + log(-x9 + 400)
    h[15] = -x22 + log(x17)
    h[16] = -x8 - x10 + x13 * x18 - x13 * x19 + 400
    h[17] = x8 - x9 - x11 + x14 * x20 - x14 * x21 + 400
    h[18] = x9 - x12 - 4.60517 * x15 + x15 * x22 + 100
    return x1


def g23(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    g[0] = x9 * x3 + 0.02 * x6 - 0.025 * x5
    g[1] = x9 * x4 + 0.02 * x7 - 0.015 * x8
    h[0] = x1 + x2 - x3 - x4
    h[1] = 0.03 * x1 + 0.01 * x2 - x9 * (x3 + x4)
    h[2] = x3 + x6 - x5
    h[3] = x4 + x7 - x8
    return -9 * x5 - 15 * x8 + 6 * x1 + 16 * x2 + 10 * (x6 + x7)


def g24(x: Floats, g: Floats, h: Floats) -> float:
    x1, x2 = x
    g[0] = -2 * x1**4 + 8 * x1**3 - 8 * x1**2 + x2 - 2
    g[1] = -4 * x1**4 + 32 * x1**3 - 88 * x1**2 + 96 * x1 + x2 - 36
    return -x1 - x2
