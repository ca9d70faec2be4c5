"""Turns bytes into model values and back."""
