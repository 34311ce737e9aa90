"""Other solvers, written against the optimiser's public names only."""
