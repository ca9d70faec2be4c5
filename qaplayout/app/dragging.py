"""How a facility travels between the list and the plan."""

from PySide6.QtCore import QMimeData

FACILITY_MIME = "application/x-qaplayout-facility"


def facility_mime(facility: int) -> QMimeData:
    data = QMimeData()
    data.setData(FACILITY_MIME, str(facility).encode())
    return data


def dragged_facility(data: QMimeData) -> int | None:
    text = bytes(data.data(FACILITY_MIME).data())
    return int(text) if text.isdigit() else None
