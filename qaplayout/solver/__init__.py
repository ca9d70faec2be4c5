"""Finds layouts: a project in, a layout and the steps that led to it out."""
