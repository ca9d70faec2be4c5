"""Finds names that are probably one name, mistyped."""

import difflib
import re
from collections.abc import Iterator, Sequence

from qaplayout.files.vocabulary.words import plain_words

_MOST_COMPARISONS = 5_000


def slips(names: Sequence[str], others: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Pairs that differ by accents, spacing, or one wrong, missing or transposed letter."""
    by_variant = {variant: other for other in reversed(others) for variant in _variants(other)}
    for name in names:
        matches = (by_variant.get(variant, name) for variant in _variants(name))
        if other := next((other for other in matches if not _siblings(name, other)), None):
            yield name, other


def misspelling(names: Sequence[str], others: Sequence[str]) -> tuple[str, str] | None:
    """The first name that is close to one of the others, with that one."""
    if slip := next(slips(names, others), None):
        return slip
    if len(names) * len(others) > _MOST_COMPARISONS:
        return None
    by_words = {plain_words(other): other for other in others}
    for name in names:
        for words in difflib.get_close_matches(plain_words(name), by_words, cutoff=0.8):
            if words and not _siblings(name, by_words[words]):
                return name, by_words[words]
    return None


def _variants(name: str) -> list[str]:
    letters = plain_words(name).replace(" ", "")[:40]
    shortened = [letters[:index] + letters[index + 1 :] for index in range(len(letters))]
    return [letters, *(shortened if len(letters) >= 5 else [])] if letters else []


def _siblings(first: str, second: str) -> bool:
    """Such as "Lathe 1" and "Lathe 2", or "Ward A" and "Ward B", which are meant to be alike."""

    def tags(name: str) -> list[str]:
        return re.findall(r"\d+|\b(?:[A-Za-z]|[A-Z]{2,3})\b(?!-)|(?<=[a-z])[A-Z]\b|[(\[].*|[+#]", name)

    if first != second and re.sub(r"[ _-]", "", first).casefold() == re.sub(r"[ _-]", "", second).casefold():
        return re.findall(r"\d+", first) != re.findall(r"\d+", second)
    return first == second or tags(first) != tags(second)
