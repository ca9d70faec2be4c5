"""What stands among the names of a table and is no facility: totals, rules, and a plan's kinds of cell."""

import re
from functools import lru_cache

from qaplayout.files.vocabulary.words import mentions, phrases, plain_words
from qaplayout.model.rules import RuleKind

_SUBTOTALS = phrases("subtotal, sub total, zwischensumme, sous-total, subtotale, 小计, 小計")
_TOTALS = _SUBTOTALS | phrases(
    """total, totals, tot, sum, sums, grand total, summe, gesamt, insgesamt, gesamtergebnis, gesamtsumme,
    ergebnis, somme, totaux, suma, totales, soma, totale, somma, totaal, eindtotaal, summa, totalt, i alt,
    yhteensä, razem, celkem, összesen, toplam, итого, итог, всего, сумма, σ, 合计, 总计, 合計, 総計, 計, 합계,
    총계"""
)
_TOTAL_PARTNERS = phrases(
    """in, out, from, to, row, column, col, flow, flows, inflow, outflow, inbound, outbound, incoming,
    outgoing, sent, received, trips, loads, moves, pallets, of, general, geral, all, per, day, week, month,
    year, von, nach, общии"""
)
_STATISTICS = phrases(
    """average, avg, mean, median, max, min, maximum, minimum, count, share, percent, rank, check, balance,
    tcr, inflow, outflow, mittelwert, durchschnitt, anteil, moyenne, promedio"""
)
_NO_NAME = ("(blank)", "(empty)", "(leer)", "(vide)", "(en blanco)", "(vuoto)", "(пусто)", "(空白)")
"""What a pivot table calls the entries that have none."""

_PROSE = re.compile(
    r"^[#*]|^\(.*\)$|:( |$)|\S \S+ \S+[.!]$|(\S+\s+){5}|^(page|seite) \d|^(as of|last updated|all figures) "
    r"|^(prepared|checked|approved|created|printed|generated|exported) (by|on) ",
    re.IGNORECASE,
)

EXACT_PIN = "pin exactly"
RULE_WORDS = {
    word: kind
    for kind, listing in {
        RuleKind.PIN: f"{EXACT_PIN}, pin, pinned, fix, fixed, lock, locked, fest, fixe, fijo",
        RuleKind.ZONE: "zone, within, inside, region, bereich, zona",
        RuleKind.APART: "apart, keep apart, away, far, separate, min distance, at least, abstand, getrennt",
        RuleKind.NEAR: "near, keep near, close, together, max distance, at most, nah, nahe, proche, cerca",
    }.items()
    for word in phrases(listing)
}
MARK_WORDS = {
    word: mark
    for mark, listing in {
        ".": "free, empty, vacant, frei, leer, libre",
        "#": "x, xx, xxx, blocked, wall, column, pillar, outside, gesperrt, wand, säule, stütze, mur, pared",
        "~": "aisle, corridor, walkway, hallway, gang, flur, fahrweg, allée, couloir, pasillo",
        "^": "lift, elevator, stairs, staircase, aufzug, treppe, ascenseur, escalier, ascensor, escalera",
    }.items()
    for word in phrases(listing)
}
"""What people write in a plan in place of each mark."""


@lru_cache(maxsize=4096)
def is_total(label: str) -> bool:
    """Such as "Total", "Row total" or "Subtotal hall 1", but not "Total knee surgery" or "=SUM(A1)"."""
    if label.startswith("="):
        return False
    words = [word for word in plain_words(label).split() if word not in _TOTAL_PARTNERS]
    if label.casefold() in ("∑", *_NO_NAME) or " ".join(words) in _TOTALS:
        return True
    return bool(words) and (words[0] in _SUBTOTALS or words[-1] in ("total", "subtotal", "summe", "ergebnis"))


def may_be_summary(label: str) -> bool:
    """Such as "Total knee surgery", "Average" or "In", which take more evidence than their words."""
    plain = plain_words(label)
    return (
        is_total(label)
        or mentions(label, _TOTALS)
        or plain in _STATISTICS
        or plain in ("in", "out", "all")
        or "%" in label
    )


def is_prose(text: str) -> bool:
    """Whether it reads as a note or a heading, rather than as a name."""
    return bool(_PROSE.search(text[:200]))
