"""Turns what callers may write into the model's values."""

import re
from enum import StrEnum
from numbers import Integral, Real
from typing import Any, TypeVar

from qaplayout.model.errors import InputError

Choice = TypeVar("Choice", bound=StrEnum)


def given(**values: Any) -> dict[str, Any]:
    """Without those that are None, which leave a matter to the project."""
    return {name: value for name, value in values.items() if value is not None}


def chosen(choices: type[Choice], text: str | None) -> Choice | None:
    try:
        return None if text is None else choices(str(text).strip().lower())
    except ValueError:
        label = choices.__name__.lower()
        raise InputError(f"The {label} is one of {', '.join(choices)}, not “{text}”.") from None


def counts(**values: Any) -> dict[str, Any]:
    """Those that are given, as Python's own integers, which a project file can hold and numpy's are not."""
    for name, value in given(**values).items():
        if not isinstance(value, Integral):
            raise InputError(f"{name} must be a whole number, not {value!r}.")
    return {name: int(value) for name, value in given(**values).items()}


def amounts(**values: Any) -> dict[str, Any]:
    """Those that are given, as Python's own floats."""
    for name, value in given(**values).items():
        if not isinstance(value, Real):
            raise InputError(f"{name} must be a number, not {value!r}.")
    return {name: float(value) for name, value in given(**values).items()}


def grid_shape(grid: tuple[int, int] | str | None) -> tuple[int, int] | None:
    if grid is None:
        return None
    text = "x".join(map(str, grid)) if isinstance(grid, tuple | list) else str(grid)
    if not (match := re.fullmatch(r"\s*([0-9]{1,12})\s*[xX×*]\s*([0-9]{1,12})\s*", text)):
        raise InputError(f"A grid is written ROWSxCOLUMNS, such as 3x4, not “{grid}”.")
    return int(match[1]), int(match[2])
