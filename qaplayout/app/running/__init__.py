"""Runs the solver off the window's thread, and plays back what it did."""
