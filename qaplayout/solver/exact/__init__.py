"""Branch and bound, and the lower bounds that say how good a layout is."""
