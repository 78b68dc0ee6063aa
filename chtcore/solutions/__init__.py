"""Read the user's own solutions from CSV or a workbook, rank them by each technique, and write them out.

Read table.py, then ranking.py. The other files serve the reading of tables as people save them.
"""

from chtcore.solutions.export import ranked_columns, to_csv
from chtcore.solutions.ranking import Ranking, rank
from chtcore.solutions.table import Solutions, read_solutions

__all__ = ["Ranking", "Solutions", "rank", "ranked_columns", "read_solutions", "to_csv"]
