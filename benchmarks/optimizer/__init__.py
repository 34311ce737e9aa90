"""Benchmarks of the optimiser against its peers: `python -m benchmarks.optimizer`."""
