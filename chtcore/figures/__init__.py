"""Data in, Plotly figure out. The four builders named here are public, for notebooks. None needs Streamlit."""

from chtcore.figures.notebook import history_figure, landscape_figure, plane_figure, schedule_figure

__all__ = ["history_figure", "landscape_figure", "plane_figure", "schedule_figure"]
