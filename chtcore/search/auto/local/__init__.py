"""Gradient steps on the continuous variables. Begin with smooth_step.py."""
