"""The figures that only the app draws. Each is built from data alone."""
