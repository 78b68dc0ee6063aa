"""Measure `auto` and its peers on suites that it was not built on."""
