"""The former names of modules, which programs import and pickles hold."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# The former package, the present one, and the modules that went from one to the other.
_MOVES = [
    ("", ".support", "arrays checks jit overrides paths processes text"),
    (".search", ".search.run", "solve result undefined scipy_interface compile_all"),
    (".search", ".search.evaluation", "evaluator best dispatch workers memory outputs checkpoint"),
    (".search", ".search.evaluation", "fingerprint saved_values"),
    (".search", ".search.optimisers", "annealing cma_es compiled_loop de elite_de epsilon_de swarm repair"),
    (".search", ".search.optimisers", "random_numbers variation lshade44 lshade44.learning lshade44.trials"),
    (".search.auto", ".support", "blas"),
    (".search.auto", ".search.auto.local", "smooth_step scaled_problem normalised refinement differences"),
    (".search.auto", ".search.auto.local", "slsqp lagrangian quadratic ask_tell_thread loose_equalities"),
    (".search.auto", ".search.auto.discrete", "linear_step neighbours semicontinuous"),
    (".search.auto", ".search.auto.population", "rounds shade stagnation separable local_search"),
    (".problems.typed", ".problems.typed.expressions", "tokens parser operations program trees"),
    (".problems.typed", ".problems.typed.expressions", "lists objective products roots"),
    (".problems.typed", ".problems.typed.formats", "fields files file_writer latex python"),
    (".problems.typed", ".problems.typed.formats", "toml_positions variable_lines"),
    (".study", ".study.evidence", "claims differences paper_tables rdex slopes sorting sources suites"),
    (".study", ".study.evidence", "tuning"),
]
NEW_NAMES = {
    f"chtcore{old}.{name}": f"chtcore{new}.{name}" for old, new, names in _MOVES for name in names.split()
} | {
    "chtcore.search.auto.exact": "chtcore.search.auto.proof.linear",
    "chtcore.ui.views": "chtcore.ui.parts",
    "chtcore.ui.views.site": "chtcore.ui.parts.site",
}


class FormerNames:
    """A finder and loader that gives the very module of the new name, so that no class exists twice."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in NEW_NAMES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(NEW_NAMES[module.__name__])
