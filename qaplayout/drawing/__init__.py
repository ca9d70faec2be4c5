"""Paints a layout on any QPainter: the one renderer behind the canvas and every picture."""
