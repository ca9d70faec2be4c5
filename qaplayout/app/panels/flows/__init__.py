"""The flows, as a matrix, a list, routings and relationship letters."""

from qaplayout.app.panels.flows.panel import FlowsPanel

__all__ = ["FlowsPanel"]
