"""Mends the text that a PDF gives to a search or to the clipboard.

Where several characters share a glyph, Qt records the first of them: a tab for every space, and the
dictionary radical ⻔ for the word 门. For an Arabic letter it records the form that it has within its word.
"""

import re
import unicodedata

from qaplayout.reports.lettering import glyph_runs

_RADICALS = "".join(map(chr, range(0x2E80, 0x2FD6)))
_ARABIC_FORMS = {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0xFE80, 0xFEF5)}
_CHARACTER_MAP = re.compile(rb"beginbfrange\n[^a-z]*endbfrange")
_CHARACTER_LIST = re.compile(rb"\[[^\]]*\]")


def searchable(pdf: bytes, users_text: str) -> bytes:
    """Every code keeps its length, so the file's table of offsets stays right."""
    letters = {"\t": " ", **_ARABIC_FORMS, **_radicals(users_text)}
    meant = {_code(recorded): _code(letter) for recorded, letter in letters.items()}

    def mend_list(match: re.Match[bytes]) -> bytes:
        return re.sub(rb"<[0-9A-F]{4}>", lambda code: meant.get(code[0], code[0]), match[0])

    return _CHARACTER_MAP.sub(lambda match: _CHARACTER_LIST.sub(mend_list, match[0]), pdf)


def _code(letter: str) -> bytes:
    return b"<%04X>" % ord(letter)


def _radicals(text: str) -> dict[str, str]:
    """The radicals that share a glyph with a letter of `text`."""
    letters = "".join(sorted({letter for letter in text if "\u3400" <= letter <= "\u9fff"}))
    found = {}
    for font in (run.rawFont() for run in glyph_runs(letters)):
        by_glyph = dict(zip(font.glyphIndexesForString(letters), letters, strict=True))
        for radical, glyph in zip(_RADICALS, font.glyphIndexesForString(_RADICALS), strict=True):
            if glyph and glyph in by_glyph:
                found[radical] = by_glyph[glyph]
    return found
