"""Every symbol's meaning in plain words, which controls show as help and the Notes page lists."""

GLOSSARY = {
    "x₁, x₂": ("the two solutions", "The pair being compared. In a run, x₁ is the trial and x₂ its parent."),
    "f": ("objective", "The number to minimise, such as a cost."),
    "g, h": ("constraints", "A solution should have every g ≤ 0 and every h = 0, the latter within 0.0001."),
    "ϑ": ("violation", "How far a solution breaks its constraints, summed. Zero means feasible."),
    "Δf": ("objective range", "The largest f in the search box minus the smallest."),
    "ϑ̄": ("largest violation", "The largest violation anywhere in the search box."),
    "θ": ("shifted violation", "The violation, except that a feasible solution gets −ϑ̄."),
    "y": ("objective difference", "f₁ − f₂. Below zero, x₁ is cheaper."),
    "z": ("violation difference", "θ₁ − θ₂. Below zero, x₁ is closer to feasible."),
    "α": ("cuts on y", "How many cuts divide each half of the y axis."),
    "β": ("cuts on z", "How many cuts divide each half of the z axis. π needs β = α + 1."),
    "q": ("cut", "A boundary between a smaller and a larger difference."),
    "η": ("cut position", "Where the inner cuts sit, as a share of Δf on y and of ξϑ̄ on z."),
    "ξ": ("tolerance", "The share of ϑ̄ that the whole range of f can make up for. Small means strict."),
    "χ": ("rank of y", "The sign of y, times one more than the number of cuts that it passes."),
    "λ": ("rank of z", "The sign of z, times one more than the number of cuts that it passes."),
    "φ": ("rank sum", "χ + λ. Below zero x₁ is better, above zero x₂ is, and at zero L decides."),
    "L": ("tie-break line", "The line z = −e·y. Below it x₁ is better, and above it x₂."),
    "e": ("slope of L", "How much violation one unit of f is worth: ξϑ̄/Δf when β = α + 1."),
    "π": ("score", "One number for each solution, larger is better, that gives the criterion's verdicts."),
    "e*": (
        "critical slope",
        "Above it, breaking a constraint pays. It is 1 over the largest Lagrange multiplier.",
    ),
    "ξ*": ("critical tolerance", "The tolerance that gives the critical slope: e\\*Δf/ϑ̄."),
    "f̂": ("guessed range", "The value that π is given in place of the unknown Δf."),
    "ϑ̂": ("guessed violation", "The value that π is given in place of the unknown ϑ̄."),
    "L̂, ê": ("guessed line", "The line that π really uses with guessed scales. Its slope is ê = ξϑ̂/f̂."),
    "μ": ("error rate", "The share of the plane that lies between L and L̂."),
    "t/T": ("progress", "The share of the run's budget that is spent."),
    "ξ̄": ("first tolerance", "ξ at the start of a run."),
    "ξ̲": ("last tolerance", "ξ at the end of a run. At zero, π becomes the feasibility rules."),
    "p": ("power", "How the fall of ξ is spread over the run."),
    "r": ("penalty weight", "The price of one unit of violation, in units of f."),
    "ε": ("ε level", "The largest violation that the ε level comparison counts as none."),
    "P": ("chance of judging by f", "How often stochastic ranking ignores the violation."),
    "N": ("population", "How many solutions the optimiser keeps."),
    "F": ("scale factor", "How far differential evolution steps along the difference of two members."),
    "CR": ("crossover rate", "How much of a trial comes from that step rather than from its parent."),
}


def meaning(symbol: str) -> str:
    return GLOSSARY[symbol][1]
