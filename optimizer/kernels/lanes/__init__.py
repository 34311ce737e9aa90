"""Trucks that carry one load at a time, as chains of lanes: for the bound and the paper's methods."""
