"""The Notes page lists where the paper is wrong or silent."""
