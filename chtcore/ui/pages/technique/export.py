"""Export a typed technique as a Python class, and as a command for a whole study.

The code is written from the parsed formulas, so that nothing a reader typed can become Python.
"""

import shlex
import textwrap

from chtcore.handlers import Handler, TypedHandler
from chtcore.handlers.names import method_name
from chtcore.handlers.typed import STATISTICS, SYMBOLS, names_in, statistics_of, trees_of, undefined_last
from chtcore.problems.typed.expressions.code import Coder, bare_source
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.technique.moment import has_score
from chtcore.ui.pages.technique.race import BUDGET

IMPORTS = """import numpy as np

from chtcore import get_problem, minimize
from chtcore.handlers import Handler
from chtcore.search import DifferentialEvolution"""
CLASS = """class MyTechnique(Handler):
    def update(self, f, violation, progress):
{update}

    def keys(self, f, v):
{reading}
        with np.errstate(all="ignore"):
            tier = {tier}
            score = {score}
        return undefined_last(tier, score, v)"""
RUN = f"""if __name__ == "__main__":
    problem, optimiser = get_problem("ring"), DifferentialEvolution(MyTechnique())
    result = minimize(problem, optimiser, max_evals={BUDGET}, seed=1, target=problem.best_f + 1e-4)
    print(result.message)
"""
BY_NAME = """from chtcore import get_problem, minimize

print(minimize(get_problem("ring"), {method!r}, max_evals=8000, seed=1).message)
"""


def python_class(typed: TypedHandler) -> str:
    coder = Coder({name: name for name in SYMBOLS})
    tier, score = map(coder.code, trees_of(typed))
    update, reading = ["self.t = np.float64(progress)"], ["t = self.t"]
    helpers = [bare_source(undefined_last)]
    if names_in(typed).intersection(STATISTICS):
        update.append("self.statistics = statistics_of(f, violation)")
        reading.append(f"{', '.join(STATISTICS)} = self.statistics")
        helpers.append(bare_source(statistics_of))
    update_text, reading_text = (textwrap.indent("\n".join(lines), " " * 8) for lines in (update, reading))
    body = CLASS.format(update=update_text, reading=reading_text, tier=tier, score=score)
    return "\n\n\n".join([coder.imports + IMPORTS, *coder.sources, *helpers, body, RUN])


def study_commands(method: str) -> str:
    return (
        f"cht study run cec2006 --methods {shlex.quote(method)} pi rules --out mine\n"
        "cht study report mine --table tests"
    )


def exports(page: Page, handler: Handler) -> Node:
    study = (
        "With the app installed, these commands run it 25 times on each of CEC 2006's 22 problems, beside π"
        " and the feasibility rules, and test the differences. In Windows' cmd, use double quotes."
    )
    method = method_name(handler)
    code = python_class(handler) if has_score(handler) else BY_NAME.format(method=method)
    save = nodes.box("row", page.download("Save as a file", "my_technique.py", lambda: code))
    commands = nodes.Code(study_commands(method), "Copy the commands")
    as_python = nodes.fold("Take it with you, as Python", save, nodes.Code(code, "Copy the code"))
    return nodes.box("", as_python, nodes.fold("Run the full study", nodes.plain(study), commands))
