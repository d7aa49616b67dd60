"""Instances and a checker for caa.dispatch."""
