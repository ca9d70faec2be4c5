"""How names are matched, and how numbers and lists are written for people."""

import difflib
import math
import unicodedata
from collections.abc import Iterable, Sequence


def name_key(name: str) -> str:
    """Names are the same when their keys are: letter case and stray spaces do not count."""
    return " ".join(unicodedata.normalize("NFC", name).split()).casefold()


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, with a leading space, or nothing."""
    by_key = {name_key(candidate): candidate for candidate in known}
    nearest = difflib.get_close_matches(name_key(name), by_key, n=1, cutoff=0.5)
    return f" Did you mean “{by_key[nearest[0]]}”?" if nearest else ""


def unused_name(stem: str, taken: Iterable[str]) -> str:
    """`stem` followed by the first number that makes it new."""
    keys = {name_key(name) for name in taken}
    return next(f"{stem} {n}" for n in range(1, len(keys) + 2) if name_key(f"{stem} {n}") not in keys)


def number(value: float) -> str:
    """1,234.5: grouped, with at most two decimals, or three significant digits below 1."""
    if not math.isfinite(value):
        return "–"
    if 1e-9 < abs(value) < 1:
        return f"{value:.3g}"
    text = f"{value:,.2f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(names: Sequence[str], most: int = 4) -> str:
    """A, B and C; or A, B, C and 7 more."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
