"""Figures, built from data alone. The builders named here are public, for notebooks."""

from chtcore.figures.notebook import (
    history_figure,
    landscape_figure,
    plane_figure,
    population_figure,
    schedule_figure,
)

__all__ = ["history_figure", "landscape_figure", "plane_figure", "population_figure", "schedule_figure"]
