"""The cases in which `auto` can prove its answer."""
