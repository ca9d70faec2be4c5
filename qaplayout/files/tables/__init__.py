"""Recognises what kind of table a sheet holds, and reads it."""
