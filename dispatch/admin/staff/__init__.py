"""The page where a site's staff land: a card for each of the day's quantities, with its form."""
