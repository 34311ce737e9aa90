"""Easier problems whose solutions give a lower bound, prices and a first plan."""
