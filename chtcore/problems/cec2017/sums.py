"""The sums that several CEC 2017 problems share.

A sum of sines or cosines first writes its terms into `terms`, and then adds them up. The compiler can then
compute several terms at once, which it may not do while they are being added in a fixed order.
"""

from chtcore.problems.cec2017.trigonometry import cos, cos_pi, sin
from chtcore.support.arrays import Floats
from chtcore.support.jit import inlined


@inlined
def total(z: Floats) -> float:
    value = 0.0
    for i in range(len(z)):
        value += z[i]
    return value


@inlined
def total_size(z: Floats) -> float:
    value = 0.0
    for i in range(len(z)):
        value += abs(z[i])
    return value


@inlined
def largest(z: Floats) -> float:
    value = z[0]
    for i in range(len(z)):
        value = max(value, z[i])
    return value


@inlined
def product(z: Floats) -> float:
    value = 1.0
    for i in range(len(z)):
        value *= z[i]
    return value


@inlined
def sphere(z: Floats) -> float:
    value = 0.0
    for i in range(len(z)):
        value += z[i] ** 2
    return value


@inlined
def schwefel(z: Floats) -> float:
    """Return Σ_i (Σ_{j≤i} z_j)²."""
    value = running = 0.0
    for i in range(len(z)):
        running += z[i]
        value += running**2
    return value


@inlined
def ripples(z: Floats, depth: float, frequency: float, offset: float, terms: Floats) -> float:
    """Return Σ (z² − depth · cos(frequency · πz) + offset)."""
    for i in range(len(z)):
        terms[i] = z[i] ** 2 - depth * cos_pi(frequency * z[i]) + offset
    return total(terms)


@inlined
def rastrigin(z: Floats, terms: Floats) -> float:
    return ripples(z, 10.0, 2.0, 10.0, terms)


@inlined
def wells(z: Floats, terms: Floats) -> float:
    return ripples(z, 5000.0, 0.1, -4000.0, terms)


@inlined
def rosenbrock(z: Floats) -> float:
    value = 0.0
    for i in range(len(z) - 1):
        value += 100 * (z[i] ** 2 - z[i + 1]) ** 2 + (z[i] - 1) ** 2
    return value


@inlined
def neighbour_gaps(z: Floats) -> float:
    value = 0.0
    for i in range(len(z) - 1):
        value += (z[i] - z[i + 1]) ** 2
    return value


@inlined
def weighted_sines(z: Floats, frequency: float, terms: Floats) -> float:
    """Return Σ z · sin(frequency · z)."""
    for i in range(len(z)):
        terms[i] = z[i] * sin(frequency * z[i])
    return total(terms)


@inlined
def weighted_cosines(z: Floats, frequency: float, terms: Floats) -> float:
    """Return Σ z · cos(frequency · z)."""
    for i in range(len(z)):
        terms[i] = z[i] * cos(frequency * z[i])
    return total(terms)
