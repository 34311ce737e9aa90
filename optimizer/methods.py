"""The names of the methods, apart from their code so that listing them does not import numba."""

PUBLISHED = ("de", "de-ac1", "de-ac2", "de-ac3", "de-ac4")  # in the order of the acceptance rules
METHODS = ("mde", *PUBLISHED)
