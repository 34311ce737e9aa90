"""The kinds of generated problem. `benchmarks.optimizer.generator` is the way in."""
