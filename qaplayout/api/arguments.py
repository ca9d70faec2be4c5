"""Turns what callers may write into the model's values."""

import re
from enum import StrEnum
from typing import Any, TypeVar

from qaplayout.model.errors import InputError

Choice = TypeVar("Choice", bound=StrEnum)


def given(**values: Any) -> dict[str, Any]:
    """Without those that are None, which leave a matter to the project."""
    return {name: value for name, value in values.items() if value is not None}


def chosen(choices: type[Choice], text: str | None) -> Choice | None:
    try:
        return None if text is None else choices(text.strip().lower())
    except ValueError:
        label = choices.__name__.lower()
        raise InputError(f"The {label} is one of {', '.join(choices)}, not “{text}”.") from None


def grid_shape(grid: tuple[int, int] | str | None) -> tuple[int, int] | None:
    if not isinstance(grid, str):
        return grid
    if not (match := re.fullmatch(r"\s*([0-9]{1,12})\s*[xX×*]\s*([0-9]{1,12})\s*", grid)):
        raise InputError(f"A grid is written ROWSxCOLUMNS, such as 3x4, not “{grid}”.")
    return int(match[1]), int(match[2])
