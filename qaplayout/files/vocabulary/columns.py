"""What the header of a column says about its role."""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from qaplayout.files.kinds import Role
from qaplayout.files.vocabulary.words import mentions, phrases, plain_words


class Certainty(IntEnum):
    DOUBTFUL = 0
    LIKELY = 1
    SURE = 2


_PLACE = """facility, facilities, department, departments, dept, machine, room, station, workstation,
    work center, work centre, workcenter, workcentre, wc, resource, ward, activity, equipment, abteilung,
    bereich, maschine, arbeitsplatz, raum, atelier, poste, département, service, departamento, sección,
    máquina, setor, reparto, afdeling, avdelning, dział, stanowisko, pracoviště, bölüm, цех, участок, отдел,
    部门, 科室, 设施, 车间, 部門, 부서"""
_AMOUNT = """quantity, qty, volume, amount, count, number of, no of, demand, units, pieces, pcs, patients,
    visits, cases, annual, yearly, monthly, weekly, daily, per year, per month, per week, per day, forecast,
    output, menge, anzahl, stück, stückzahl, bedarf, quantité, qté, nombre, cantidad, demanda, volumen,
    quantidade, qtd, quantità, aantal, antal, ilość, množství, miktar, adet, количество, кол-во, объём, 数量,
    产量, 人数, 수량"""
_NAME = "name, bezeichnung, nom, nombre, nome, naam, nazwa, название, 名称, 名前, 이름"
_LISTINGS = {
    Role.FROM: """from, source, src, origin, orig, sender, sending, von, quelle, quellort, startort, de,
        origine, départ, desde, origen, origem, da, van, från, fra, z, od, skąd, odkud, nereden, откуда, из,
        从, 起点, 起始, 来源, 出発, 搬送元, 출발; start, outgoing, pickup, pick up, i""",
    Role.TO: """to, destination, dest, dst, target, sink, receiver, receiving, nach, ziel, zielort, senke,
        vers, à, arrivée, hasta, hacia, destino, para, destinazione, naar, till, til, do, dokąd, kam, nereye,
        куда, в, 到, 至, 终点, 目的, 到着, 搬送先, 도착; end, incoming, drop off, dropoff, j""",
    Role.FLOW: f"""flow, flows, trips, loads, moves, movements, frequency, freq, traffic, intensity, pallets,
        transports, transfers, journeys, fluss, fahrten, transporte, paletten, häufigkeit, flux, trajets,
        flujo, viajes, fluxo, viagens, flusso, viaggi, ritten, przepływ, поток, 流量, 次数, 回数;
        total, sum, summe, gesamt, load, {_AMOUNT}; weight, value, tons, tonnes, kg, gewicht, wert""",
    Role.UNIT_COST: """unit cost, unit costs, cost per, cost unit, cost trip, cost m, cost ft, cost factor,
        stückkosten, kostensatz, kosten je, kosten pro, coût unitaire, coût par, costo unitario,
        coste unitario, custo unitário, 单位成本, 単価; ;
        cost, costs, rate, price, kosten, coût, costo, coste, custo, koszt, стоимость, 成本""",
    Role.PRODUCT: """product, part, item, article, sku, material, job, patient type, patient group, produkt,
        erzeugnis, teil, artikel, produit, pièce, producto, pieza, produto, prodotto, wyrób, výrobek, ürün,
        изделие, продукт, деталь, 产品, 零件, 製品, 品番, 제품;
        patient, order, family, component, model, diagnosis; pathway, name, type, description""",
    Role.QUANTITY: f"{_AMOUNT}; trips, flow, frequency, loads, moves, pallets",
    Role.UNIT_LOAD: """unit load, load size, lot size, batch size, transfer batch, per trip, per load,
        per move, per pallet, per container, per batch, per bin, per cart, units load, units trip, pcs pallet,
        qty pallet, batch qty, batch quantity, pallet qty, container qty, container size, losgröße,
        transportlos, ladeeinheit, behältermenge, je behälter, pro behälter, je palette, pro palette,
        taille de lot, tamaño de lote, 批量; load; lot, batch, container, capacity, lote, lotto, партия""",
    Role.ROUTE: f"""{_PLACE}, location, area, stop, cell;
        route, routing, path, pathway, flow path, journey, pair, between, ablauf, arbeitsplan, weg, gamme,
        parcours, ruta, rota, roteiro, percorso, ciclo, trasa, marszruta, маршрут, 路线, 経路, 경로;
        sequence, steps, step, operation, operations, op, process, folge, schritt, étape, secuencia, paso,
        工序, 工程""",
    Role.SEQUENCE: """step number, step no, step, sequence, seq, operation, operation no, op, op no, position,
        pos, schritt, vorgang, avo, folge, étape, paso, fase, шаг, 顺序, 工序; order, orden, no, nr""",
    Role.LETTER: """letter, rating, relationship, relation, rel, closeness, proximity, adjacency, beziehung,
        nähe, bewertung, proximité, relación, cercanía, 关系, 等级; code, importance, priority, value""",
    Role.DISTANCE: """distance, dist, entfernung, distanz, abstand, distancia, distanza, afstand, odległość,
        расстояние, 距离, 距離; metres, meters, feet, length""",
    Role.LOCATION: """current location, present location, today, current,
        location, locations, cell, cells, position, place, slot, bay, spot, point, site, ort,
        standort, platz, zelle, emplacement, ubicación, posición, local, posizione, locatie, место, 位置,
        場所""",
    Role.X: "x, east, easting",
    Role.Y: "y, north, northing",
    Role.FACILITY: f"{_NAME}, {_PLACE}",
    Role.AREA: """area, required area, area required, needed area, area needed, required space,
        space required, floor area, floor space, footprint, m2, sqm, sq m, sq ft, sqft, ft2, square feet,
        square metres, square meters, fläche, flächenbedarf, surface, superficie, oppervlakte, yta,
        powierzchnia, plocha, alan, площадь, 面积, 面積, 면적; size, space, größe""",
    Role.LENGTH: "length, depth, länge, tiefe, longueur, largo, lunghezza, lengte, длина, 长度",
    Role.WIDTH: "width, breite, largeur, ancho, larghezza, breedte, ширина, 宽度",
    Role.MAX_ASPECT: "max aspect, aspect, aspect ratio, max ratio, seitenverhältnis, 长宽比; ; ratio",
    Role.MOVE_COST: """move cost, moving cost, cost to move, cost of moving, relocation cost, relocation,
        umzugskosten, déménagement, traslado, 搬迁成本""",
    Role.GROUP: """group, category, gruppe, kategorie, groupe, grupo, gruppo, groep, группа, 组, 类别;
        type, family""",
    Role.COLOUR: "colour, color, farbe, couleur, cor, colore, kleur, kolor, цвет, 颜色, 色",
    Role.DOOR: "door, entrance, tür, porte, puerta",
    Role.RULE: "rule, constraint, regel, règle, contrainte, regla, regra, regola, правило, 规则; kind, type",
    Role.OTHER: """other, other facility, other department, facility 2, facility b, department 2,
        department b, second, with, to, partner, andere, autre, otro, outro, altro""",
    Role.VALUE: """value, where, cells, cell, range, location, parameter, wert, valeur, valor, valore, waarde,
        значение, 值; distance, limit""",
    Role.SETTING: "setting, option, einstellung",
}
"""The sure words; the likely ones; the doubtful ones."""
_WORDS = {
    role: {
        phrase: certainty
        for certainty, words in zip(reversed(Certainty), listing.split(";"), strict=False)
        for phrase in phrases(words)
    }
    for role, listing in _LISTINGS.items()
}
_WHEN = phrases("date, time, valid, datum, zeit, gültig")
_NOT = {
    Role.FROM: _WHEN,
    Role.TO: _WHEN,
    Role.FLOW: phrases("cost, distance, id, kosten"),
    Role.UNIT_COST: phrases("total, sum, centre, center, gesamt, year, annual, day, week, month"),
}
"""Words that make a header mean something else, as in "Cost centre"."""
_SHORT_ANYWHERE = ("to", "qty", "x", "y", "wc", "von", "m 2")
_EXACT = 10


@dataclass(frozen=True)
class Match:
    closeness: int = 0
    """0 if the header does not name the role; more for the whole header, and for more of its words."""
    certainty: Certainty = Certainty.DOUBTFUL

    def __bool__(self) -> bool:
        return self.closeness > 0

    @property
    def exact(self) -> bool:
        return self.closeness == _EXACT


@lru_cache(maxsize=16384)
def role_match(header: str, role: Role) -> Match:
    text, known = plain_words(header), _WORDS[role]
    if text in known:
        return Match(_EXACT, known[text])
    words = text.split()
    sentence = len(words) > 7 or (len(words) > 3 and (header.endswith(".") or ": " in header))
    if sentence or mentions(text, _NOT.get(role, frozenset())):
        return Match()
    found = [
        (2 * length + (start == 0), known[phrase])
        for length in (1, 2, 3)
        for start in range(len(words) - length + 1)
        if (phrase := " ".join(words[start : start + length])) in known
        # Little words such as "de" and "a" count only at the front.
        and (len(phrase) > 3 or start == 0 or phrase in _SHORT_ANYWHERE)
    ] or [(1, certainty) for phrase, certainty in known.items() if _in_compound(phrase, words)]
    return Match(max(found)[0], max(certainty for _, certainty in found)) if found else Match()


def _in_compound(phrase: str, words: list[str]) -> bool:
    """As "menge" is in "Transportmenge". Chinese and Japanese part no words at all."""
    if len(phrase) > 1 and re.match("[\u4e00-\u9fff]", phrase):
        return any(phrase in word for word in words)
    return len(phrase) > 4 and any(word.endswith(phrase) and len(word) > len(phrase) + 3 for word in words)
