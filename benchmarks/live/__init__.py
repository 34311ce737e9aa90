"""A fleet played against the real stack, on loopback. See docs/capacity.md."""
