"""A layout planner for plants and hospitals."""

__version__ = "1.0.0"
