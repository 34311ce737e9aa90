"""The compiled inner loops. Nothing here imports from the rest of the optimiser (see `jit`)."""
