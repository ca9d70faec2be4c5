"""The loops that anneal a layout of unequal areas. Only `annealing` is called from Python."""
