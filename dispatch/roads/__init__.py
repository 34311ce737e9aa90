"""Distances and driving times between sites."""
