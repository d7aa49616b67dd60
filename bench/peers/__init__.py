"""The general-purpose solvers that caa is held against."""
