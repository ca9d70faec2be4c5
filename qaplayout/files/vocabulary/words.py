"""How words are compared."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    """Lower case, without accents, punctuation, or a unit in brackets: "Fläche (m²)" is "flache"."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)", " ", text[:200])
    text = unicodedata.normalize("NFKD", re.sub(r"(?<=.)[(\[（].*?[)\]）]", " ", text).casefold())
    letters = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", letters))


def phrases(listing: str) -> frozenset[str]:
    return frozenset(filter(None, map(plain_words, listing.split(","))))


def mentions(text: str, wanted: frozenset[str]) -> bool:
    words = f" {plain_words(text)} "
    return any(f" {phrase} " in words for phrase in wanted)
