"""A host carries requests to a page and trees back, and runs jobs."""
