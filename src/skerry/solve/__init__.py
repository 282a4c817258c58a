"""Solver access, Pareto search, checks and risk."""
