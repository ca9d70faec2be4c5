"""Turns the bytes of a text file into text."""

import codecs
import re
import unicodedata

from qaplayout.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("äöüßé", "àâçéèêëîïôùûœ", "áéíóúñüç", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "æøåé", "áðéíóúýþæö")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": ("çğıöşüâİ",),
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
    "iso8859_2": _CENTRAL,
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
"""Code pages of Latin script, likeliest first, with the letters beyond ASCII of each of their languages."""
_SCRIPTS = {
    "cp1251": "[А-яЁёЄєІіЇїҐґ]",
    "cp1253": "[Ά-ώ]",
    "cp1255": "[א-ת]",
    "cp1256": "[ء-ي]",
    "cp866": "[А-яЁё]",
    "koi8_r": "[А-яЁё]",
    "cp874": "[ก-๛]",
}
_WIDE = {"gb18030": "gb2312", "cp932": "shift_jis", "cp949": "euc_kr", "cp950": "big5"}
"""East Asian code pages, each with its core of everyday characters."""
_SIGNS = re.compile(
    "[\xa0€£¥°§×–—·•→«»№ºª]|(?<=[mt])[²³](?![a-z])|(?<![A-Za-z])[„“‘]|[”“…](?![a-z])|’(?=[a-z0-9 ])"
)
_RARE_JAMO = re.compile(
    "[\u1101\u1104\u1108\u110a\u110d\u1164\u116b\u1170\u11a9\u11aa"
    "\u11ac-\u11ae\u11b0-\u11b6\u11b9-\u11bb\u11bd-\u11c2]"
)
"""Letters that Korean names seldom have, and Chinese often does when it is decoded as Korean."""
_SAMPLE_BYTES = 20_000


def decode_text(data: bytes, source: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a warning if its code page had to be guessed."""
    warnings = []
    if not (_marked(data) or encoding or _unicode(data)) and (mended := _mended(data)):
        data, line = mended
        warnings.append(
            f"{source} is UTF-8 but for a few bytes, from line {line} on. They were read as cp1252."
        )
    if not (chosen := _marked(data) or encoding or _unicode(data)):
        chosen, sure = _code_page(data)
        if not sure:
            word = re.search(r"[^\W\d]*[^\x00-\x7f]+[^\W\d]*", data.decode(chosen, "replace"))
            warnings.append(
                f"{source} does not say how its letters are encoded. It was read as {chosen}, which gives "
                f"“{word[0][:30] if word else ''}”. If that is wrong, save it as UTF-8."
            )
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InputError(f"There is no text encoding “{chosen}”.") from None
    except UnicodeError:
        raise InputError(f"{source} is not whole, valid {chosen} text. Save it again as UTF-8.") from None
    text = text.rstrip("\0\x1a")
    if control := re.search(r"[\x00-\x08\x0e-\x19]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"{source} is neither text nor an xlsx, xls or ods workbook: line {line} has a control character."
        )
    return text, warnings


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unicode(data: bytes) -> str | None:
    head = data[:_SAMPLE_BYTES].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 > 2 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if _decoded(data, "utf-8") is not None else None


def _mended(data: bytes) -> tuple[bytes, int] | None:
    """Where UTF-8 has a few bytes of another code page in it: all as UTF-8, and their first line."""
    text = data.decode("utf-8", "surrogateescape")
    stray = re.compile("[\udc80-\udcff]")
    sample = text[:1_000_000]
    if 2 * len(stray.findall(sample)) > len(re.findall("[^\x00-\x7f\udc80-\udcff]", sample)):
        return None
    line = text.count("\n", 0, first.start() if (first := stray.search(text)) else 0) + 1
    mended = stray.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    return mended.encode(), line


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _code_page(data: bytes) -> tuple[str, bool]:
    """The likeliest code page, and whether it is beyond doubt.

    A table has too few words for letter statistics alone, so first see whose alphabet the letters make.
    """
    lines = dict.fromkeys(line for line in data.splitlines()[:100_000] if not line.isascii())
    sample = b"\n".join(list(lines)[:200]) or data
    latin = {
        page: text
        for page, alphabets in _ALPHABETS.items()
        if (text := _decoded(sample, page)) and _is_latin(text, alphabets)
    }
    if latin:
        return next(iter(latin)), "cp1252" in latin and len(set(latin.values())) == 1
    from charset_normalizer import from_bytes

    fitting = [page for page, letter in _SCRIPTS.items() if _is_script(_decoded(sample, page), letter)]
    # The capitals of Cyrillic are in place too seldom by chance to leave doubt about the script.
    wide = {} if "cp1251" in fitting else _WIDE
    fitting += [page for page, core in wide.items() if _is_east_asian(_decoded(sample, core))]
    ranked = [match.encoding for match in from_bytes(sample, cp_isolation=fitting or ["cp1252", "cp1250"])]
    for_sure = [page for page in fitting if _has_own_syllables(sample, page)]
    return [*for_sure, *ranked, *fitting, "latin-1"][0], False


def _is_latin(text: str, alphabets: tuple[str, ...]) -> bool:
    text = _SIGNS.sub(" ", text)
    letters = {letter for letter in set(text) if not letter.isascii()}
    inside = re.findall(r"(?<=[a-z])[^\x00-\x7f]|(?<=[A-Z])[^\x00-\x7f](?=[a-z])", text)
    capital_inside = any(map(str.isupper, inside))
    if capital_inside or re.search(r"[^\x00-\x7f]{4}", text):
        return False
    return any(letters <= set(alphabet + alphabet.upper()) for alphabet in alphabets)


def _is_script(text: str | None, letter: str) -> bool:
    """Every letter is of the script, and words neither mix it with Latin nor change to capitals midway."""
    if text is None or not re.sub(letter, "", _SIGNS.sub("", text)).isascii():
        return False
    words = re.findall(f"{letter}+", text)
    regular = all(word.isupper() or word[1:] == word[1:].lower() for word in words)
    return regular and not re.search(f"[a-z]{letter}|{letter}[a-z]", text)


def _is_east_asian(text: str | None) -> bool:
    """Half-width kana, and characters inside Latin words, are what other code pages turn into."""
    return text is not None and not re.search("[\uff61-\uff9f]|[a-z][^\x00-\x7f][a-z]", text)


def _has_own_syllables(sample: bytes, page: str) -> bool:
    """Korean of everyday syllables, or else Chinese of only the 3,755 commonest characters."""
    text = _decoded(sample, "cp949") or ""
    syllables = re.findall("[가-힣]", text)
    rare = [each for each in syllables if _RARE_JAMO.search(unicodedata.normalize("NFD", each))]
    korean = bool(syllables) and re.sub("[가-힣]", "", text).isascii() and 6 * len(rare) <= len(syllables)
    if page == "cp949":
        return korean
    return (
        page == "gb18030"
        and not korean
        and re.sub(rb"[\xa1\xa3\xa8\xb0-\xd7][\xa1-\xfe]", b"", sample).isascii()
    )
