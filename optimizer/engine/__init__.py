"""The Python side of the default method: it prepares arrays for the kernels and drives them."""
