"""Headings for people, in place of the names of columns that programs read."""

_HEADINGS = {
    "problem": "Problem", "problems": "Problems", "dim": "Variables", "instance": "Instance",
    "method": "Method", "rival": "Rival", "runs": "Runs", "maximize": "Maximised",
    "fr": "Feasible rate", "sr": "Success rate", "evaluations": "Mean evaluations",
    "always_solved": "Solved in every run", "solved": "Share solved",
    "best": "Best f", "median": "Median f", "worst": "Worst f", "mean": "Mean f", "std": "STD of f",
    "best_violation": "Best's violation", "median_violation": "Median's violation",
    "worst_violation": "Worst's violation", "mean_violation": "Mean violation",
    "std_violation": "STD of violation",
    "chance": "Chance of a win", "p": "p-value", "p_holm": "p-value, Holm-corrected", "outcome": "Outcome",
    "mean_rank": "Mean rank", "p_friedman": "Friedman's p-value",
    "critical_slope": "Critical slope", "degenerate": "Degenerate",
    "critical_xi": "Critical tolerance", "authors_xi": "Authors' tolerance",
}  # fmt: skip
_ENDS = {"low": "from", "high": "to"}


def headings(columns: list[str]) -> list[str]:
    if columns == ["method", "evaluations", "solved"]:  # run lengths, whose evaluations are no mean
        return ["Method", "Evaluations", "Share solved"]
    return list(map(_heading, columns))


def _heading(column: str) -> str:
    stem, _, end = column.rpartition("_")
    if stem in _HEADINGS and end in _ENDS:
        return f"{_HEADINGS[stem]}, {_ENDS[end]}"
    return _HEADINGS.get(column, column)
