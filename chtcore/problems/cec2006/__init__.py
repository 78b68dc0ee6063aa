"""The CEC 2006 suite, G01 to G24 (Liang et al. 2006), with its best known values."""

from chtcore.problems.cec2006 import g01_g12 as early
from chtcore.problems.cec2006 import g13_g24 as late
from chtcore.problems.compiled import BuiltIn

_G16_BOUNDS = [(704.4148, 906.3855), (68.6, 288.88), (0, 134.75), (193, 287.0966), (25, 84.1988)]
_G17_BOUNDS = [(0, 400), (0, 1000), (340, 420), (340, 420), (-1000, 1000), (0, 0.5236)]
_G21_BOUNDS = [(0, 1000), (0, 40), (0, 40), (100, 300), (6.3, 6.7), (5.9, 6.4), (4.5, 6.25)]
_G22_BOUNDS = [
    (0, 20000), *[(0, 1e6)] * 3, *[(0, 4e7)] * 3, (100, 299.99), (100, 399.99), (100.01, 300), (100, 400),
    (100, 600), *[(0, 500)] * 3, (0.01, 300), (0.01, 400), *[(-4.7, 6.25)] * 5,
]  # fmt: skip
_G23_BOUNDS = [(0, 300), (0, 300), (0, 100), (0, 200), (0, 100), (0, 300), (0, 100), (0, 200), (0.01, 0.03)]

# formula, bounds, inequalities, equalities, best known f, title, and the best point where it can be drawn
CEC2006 = {
    "G01": BuiltIn(early.g01, [(0, 1)] * 9 + [(0, 100)] * 3 + [(0, 1)], 9, 0, -15.0,
                      "A quadratic with linear limits"),
    "G02": BuiltIn(early.g02, [(0, 10)] * 20, 2, 0, -0.80361910412559, "Many peaks, nearly all feasible"),
    "G03": BuiltIn(early.g03, [(0, 1)] * 10, 0, 1, -1.00050010001, "A product on a sphere"),
    "G04": BuiltIn(early.g04, [(78, 102), (33, 45)] + [(27, 45)] * 3, 6, 0, -30665.53867178332,
                      "A quadratic, half feasible"),
    "G05": BuiltIn(early.g05, [(0, 1200)] * 2 + [(-0.55, 0.55)] * 2, 2, 3, 5126.4967140071,
                      "A cubic with three equalities"),
    "G06": BuiltIn(early.g06, [(13, 100), (0, 100)], 2, 0, -6961.81387558015,
                      "A thin crescent between two circles", (14.095, 0.8429607892154796)),
    "G07": BuiltIn(early.g07, [(-10, 10)] * 10, 8, 0, 24.30620906818, "A quadratic in a tiny region"),
    "G08": BuiltIn(early.g08, [(0, 10)] * 2, 2, 0, -0.0958250414180359,
                      "Waves inside a small lens", (1.227971352607526, 4.245373366122749)),
    "G09": BuiltIn(early.g09, [(-10, 10)] * 7, 4, 0, 680.630057374402, "A steep polynomial"),
    "G10": BuiltIn(early.g10, [(100, 1e4)] + [(1000, 1e4)] * 2 + [(10, 1000)] * 5, 6, 0, 7049.24802052867,
                      "Constraints of very different sizes"),
    "G11": BuiltIn(early.g11, [(-1, 1)] * 2, 0, 1, 0.7499,
                      "Two optima on a parabola", (-0.7070360700371706, 0.5000000043336068)),
    "G12": BuiltIn(early.g12, [(0, 10)] * 3, 1, 0, -1.0, "729 separate balls"),
    "G13": BuiltIn(late.g13, [(-2.3, 2.3)] * 2 + [(-3.2, 3.2)] * 3, 0, 3, 0.053941514041898,
                      "An exponential with three equalities"),
    "G14": BuiltIn(late.g14, [(0, 10)] * 10, 0, 3, -47.7648884594915, "Logarithms with linear equalities"),
    "G15": BuiltIn(late.g15, [(0, 10)] * 3, 0, 2, 961.715022289961, "Where a sphere meets a plane"),
    "G16": BuiltIn(late.g16, _G16_BOUNDS, 38, 0, -1.90515525853479, "38 inequalities"),
    "G17": BuiltIn(late.g17, _G17_BOUNDS, 0, 4, 8853.53967480648, "Prices that jump, four equalities"),
    "G18": BuiltIn(late.g18, [(-10, 10)] * 8 + [(0, 20)], 13, 0, -0.866025403784439,
                      "The largest hexagon"),
    "G19": BuiltIn(late.g19, [(0, 10)] * 15, 5, 0, 32.6555929502463, "A cubic in 15 variables"),
    # The report's best point of G20 is slightly infeasible, so no best f is known.
    "G20": BuiltIn(late.g20, [(0, 10)] * 24, 6, 14, None, "No feasible point is known"),
    "G21": BuiltIn(late.g21, _G21_BOUNDS, 1, 5, 193.724510070035, "Five equalities in seven variables"),
    "G22": BuiltIn(late.g22, _G22_BOUNDS, 1, 19, 236.430975504001, "19 equalities in 22 variables"),
    "G23": BuiltIn(late.g23, _G23_BOUNDS, 2, 4, -400.0551, "Blending through a pool"),
    "G24": BuiltIn(late.g24, [(0, 3), (0, 4)], 2, 0, -5.50801327159536,
                      "Two regions that touch", (2.32952019747762, 3.17849307411774)),
}  # fmt: skip

PAPER_PROBLEMS = tuple(name for name in CEC2006 if name not in ("G20", "G22"))
