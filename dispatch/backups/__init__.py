"""One file that holds a whole installation, and restores onto either database."""
