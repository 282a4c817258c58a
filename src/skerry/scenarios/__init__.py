"""Futures made from history: sampled days, trees, resampled years."""
