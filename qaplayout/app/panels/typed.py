"""Reads what is typed into a cell or a field, and writes values so that they read back the same."""

import math
import re
from collections.abc import Iterable, Sequence

from PySide6.QtCore import QLocale

from qaplayout.files.numbers import Notation, is_nothing, parse_number
from qaplayout.model.errors import InputError
from qaplayout.model.problem import Problem

_MOST_ARROWS_IN_A_NAME = 4


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def optional_number(text: str) -> float | None:
    """A number with either decimal mark; where that is open, as in 1,250, the computer's own decides."""
    return None if is_nothing(text.strip()) else parse_number(text, decimal_mark())


def mark_of_paste(texts: Iterable[str]) -> tuple[str, str]:
    """The decimal mark that the numbers show, or else the computer's; and a note if one was open to doubt."""
    notation = Notation(list(dict.fromkeys(texts)))
    mark = next(iter(notation.shown)) if len(notation.shown) == 1 else decimal_mark()
    doubtful = notation.two_ways
    return mark, doubtful and f"“{doubtful}” was read as {exact(parse_number(doubtful, mark))}."


def number_or(text: str, default: float) -> float:
    value = optional_number(text)
    return default if value is None else value


def required_number(text: str, what: str) -> float:
    if (value := optional_number(text)) is None:
        raise InputError(f"Type the {what}.")
    return value


def exact(value: float | None) -> str:
    """All the digits and no grouping: for editing, and for a spreadsheet on this computer."""
    if value is None or not math.isfinite(value):
        return ""
    return f"{value:.15g}".replace(".", decimal_mark())


def tidy_name(text: str) -> str:
    return " ".join(text.split())


def facility_named(problem: Problem, text: str) -> int:
    if not text.strip():
        raise InputError("Choose a facility.")
    return problem.index(text)


def route_text(problem: Problem, route: Sequence[int]) -> str:
    return " > ".join(problem.names[step] for step in route)


def parse_route(problem: Problem, text: str) -> tuple[int, ...]:
    """The facilities of "A > B > C". A name may itself hold a ">"."""
    parts, route = re.split(r"\s->|→|>", text), []
    while parts:
        for count in range(min(len(parts), _MOST_ARROWS_IN_A_NAME + 1), 0, -1):
            if (found := problem.find(">".join(parts[:count]))) is not None:
                route.append(found)
                break
        else:
            if name := parts[0].strip():
                route.append(problem.index(name))
        del parts[:count]
    if len(route) < 2:
        raise InputError("A route has two or more facilities, such as Dock > Saw > Paint.")
    return tuple(route)


def natural_key(name: str) -> list[str]:
    """Sorts Ward 2 before Ward 10."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", name.casefold())]
