"""The Landscape page shows the critical slope."""
