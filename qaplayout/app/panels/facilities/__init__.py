"""The list of facilities, and the details of the selected ones."""

from qaplayout.app.panels.facilities.panel import FacilitiesPanel

__all__ = ["FacilitiesPanel"]
