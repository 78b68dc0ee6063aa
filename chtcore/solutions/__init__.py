"""The user's own solutions: read from CSV or a workbook, ranked by each technique, and written out again."""

from chtcore.solutions.export import ranked_columns, to_csv
from chtcore.solutions.ranking import Ranking, rank
from chtcore.solutions.table import Solutions, read_solutions

__all__ = ["Ranking", "Solutions", "rank", "ranked_columns", "read_solutions", "to_csv"]
