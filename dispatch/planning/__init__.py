"""From a live day to an optimiser problem, and from routes back to rows."""
