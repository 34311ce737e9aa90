"""Play a day through the product's own services, with simulated drivers and plant staff."""
