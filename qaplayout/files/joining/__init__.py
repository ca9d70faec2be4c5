"""Brings what recognised tables say into a project: each module returns the project with one matter added."""
