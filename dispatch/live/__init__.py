"""Reading a day: where each truck is, what is left to haul, and what it all comes to. Nothing here writes."""
