"""JSON as a person would lay it out: one facility, plan row or chart row to a line."""

import json
from typing import Any

import msgspec
import numpy as np

SPREAD_LEVELS = {
    "site": {"plan": 2, "locations": 1, "distances": 1},
    "facilities": 1,
    "flows": {"chart": 1, "unit_costs": 1, "routings": 1, "relationships": 1},
    "rules": 1,
    "layout": {"places": 1},
    "today": {"places": 1},
    "scenarios": 1,
    "blocks": 1,
    "run": 1,
    "pictures": 1,
}
"""For each field, how many levels give every entry a line of its own, or the same for its fields in turn."""


def json_text(record: msgspec.Struct) -> bytes:
    return _laid_out(msgspec.to_builtins(record, enc_hook=_python_scalar), SPREAD_LEVELS, b"") + b"\n"


def _python_scalar(value: object) -> object:
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"A project file cannot hold a {type(value).__name__}.")


def _laid_out(value: Any, levels: Any, indent: bytes) -> bytes:
    if not levels or not value:
        return _line(value)
    inner = indent + b"  "
    if isinstance(value, dict):
        brackets = b"{%s}"
        entries = [
            _line(key) + b": " + _laid_out(entry, _below(levels, key), inner) for key, entry in value.items()
        ]
    else:
        brackets = b"[%s]"
        entries = [_laid_out(entry, levels - 1, inner) for entry in value]
    return brackets % (b"\n" + inner + (b",\n" + inner).join(entries) + b"\n" + indent)


def _below(levels: Any, field: str) -> Any:
    return levels.get(field, 0) if isinstance(levels, dict) else levels - 1


def _line(value: Any) -> bytes:
    try:
        line = msgspec.json.encode(value)
    except UnicodeEncodeError:
        # Half a character, as from a file name in another encoding, must not stop a save.
        line = json.dumps(value, ensure_ascii=False).encode("utf-8", "replace")
    # Spaces help in a record, but would add a third to a row of numbers.
    return msgspec.json.format(line, indent=0) if isinstance(value, dict | tuple) else line
