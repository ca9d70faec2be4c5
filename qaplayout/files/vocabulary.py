"""The words that people use for columns, sheets, totals and rules, in the languages we know."""

import re
import unicodedata
from functools import lru_cache

from qaplayout.files.kinds import Role, TableKind
from qaplayout.model.rules import RuleKind


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    """Lower case, without accents, punctuation, or a unit in brackets: "Fläche (m²)" is "flache"."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)", " ", text[:200])
    text = unicodedata.normalize("NFKD", re.sub(r"(?<=.)[(\[（].*?[)\]）]", " ", text).casefold())
    letters = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", letters))


def _phrases(listing: str) -> frozenset[str]:
    return frozenset(map(plain_words, listing.split(",")))


_PLACE = (
    "facility, facilities, department, departments, dept, machine, room, station, workstation, work center, "
    "work centre, workcenter, workcentre, resource, ward, abteilung, bereich, maschine, arbeitsplatz, raum, "
    "atelier, poste, département, service, departamento, sección, setor, reparto, afdeling, avdelning, dział, "
    "stanowisko, pracoviště, bölüm, цех, участок, отдел, 部门, 科室, 设施, 车间, 部門, 부서"
)
_AMOUNT = (
    "quantity, qty, volume, amount, count, number of, demand, units, pieces, pcs, patients, visits, cases, "
    "annual, yearly, monthly, weekly, daily, menge, anzahl, stück, stückzahl, jahresmenge, bedarf, quantité, "
    "qté, nombre, cantidad, demanda, volumen, quantidade, qtd, quantità, aantal, antal, ilość, množství, "
    "miktar, adet, количество, кол-во, объём, 数量, 产量, 人数, 수량"
)
_ROLE_WORDS = {
    role: _phrases(listing)
    for role, listing in {
        Role.FROM: "from, source, src, origin, start, sender, facility 1, facility a, department 1, "
        "department a, dept 1, dept a, first, von, quelle, de, origine, départ, desde, origen, origem, da, van, "
        "från, fra, z, od, skąd, odkud, nereden, откуда, из, 从, 起点, 来源, 出発, 搬送元, 출발",
        Role.TO: "to, destination, dest, dst, target, sink, end, receiver, facility 2, facility b, department 2, "
        "department b, dept 2, dept b, second, nach, ziel, senke, vers, à, arrivée, hasta, hacia, destino, para, "
        "destinazione, naar, till, til, do, dokąd, kam, nereye, куда, в, 到, 至, 终点, 目的地, 到着, 搬送先, 도착",
        Role.FLOW: "flow, flows, trips, loads, moves, movements, frequency, traffic, weight, intensity, pallets, "
        "transports, transfers, value, tons, tonnes, fluss, materialfluss, fahrten, transporte, paletten, flux, "
        f"trajets, flujo, viajes, fluxo, viagens, flusso, viaggi, ritten, przepływ, поток, 流量, 物流量, 次数, 回数, {_AMOUNT}",
        Role.UNIT_COST: "unit cost, unit costs, cost per, cost, rate, price, cost factor, handling cost, "
        "stückkosten, kostensatz, kosten, coût unitaire, coût, costo unitario, coste unitario, costo, coste, "
        "custo, koszt, стоимость, 单位成本, 単価",
        Role.PRODUCT: "product, part, item, article, sku, material, job, order, family, patient, patient type, "
        "patient group, pathway, name, produkt, teil, artikel, produit, pièce, producto, pieza, produto, prodotto, "
        "wyrób, výrobek, ürün, изделие, продукт, деталь, 产品, 零件, 製品, 品番, 제품",
        Role.QUANTITY: f"trips, flow, frequency, {_AMOUNT}",
        Role.UNIT_LOAD: "unit load, load, load size, lot, lot size, batch, batch size, transfer batch, container, "
        "per trip, per load, per pallet, per container, units per load, units per trip, pieces per pallet, "
        "qty per trip, losgröße, transportlos, ladeeinheit, behältermenge, taille de lot, lote, lotto, партия, 批量",
        Role.ROUTE: "route, routing, path, pathway, flow path, sequence, steps, step, stop, operation, operations, "
        "op, process, journey, ablauf, arbeitsplan, arbeitsfolge, reihenfolge, schritt, weg, gamme, parcours, "
        "étape, ruta, secuencia, paso, rota, roteiro, percorso, ciclo, trasa, marszruta, маршрут, 路线, 工艺路线, "
        f"工序, 経路, 工程, 경로, {_PLACE}",
        Role.SEQUENCE: "step number, step no, step, sequence, seq, order, operation, operation no, op, op no, "
        "position, pos, schritt, vorgang, avo, folge, étape, paso, orden, fase, шаг, 顺序, 工序",
        Role.LETTER: "letter, rating, relationship, relation, rel, closeness, code, proximity, adjacency, "
        "beziehung, nähe, bewertung, proximité, relación, cercanía, 关系, 等级",
        Role.DISTANCE: "distance, dist, entfernung, distanz, abstand, distancia, distanza, afstand, "
        "odległość, расстояние, 距离, 距離",
        Role.LOCATION: "location, locations, cell, cells, position, place, slot, bay, spot, point, site, ort, "
        "standort, platz, zelle, emplacement, ubicación, posición, local, posizione, locatie, место, 位置, 場所",
        Role.X: "x, east, easting",
        Role.Y: "y, north, northing",
        Role.FACILITY: f"name, bezeichnung, nom, nombre, nome, naam, nazwa, название, 名称, 名前, 이름, {_PLACE}",
        Role.AREA: "area, size, space, floor area, floor space, footprint, m2, sqm, sq m, sq ft, sqft, fläche, "
        "flächenbedarf, größe, surface, superficie, oppervlakte, yta, powierzchnia, plocha, alan, площадь, 面积, 面積, 면적",
        Role.MAX_ASPECT: "max aspect, aspect, aspect ratio, max ratio, ratio, seitenverhältnis, 长宽比",
        Role.MOVE_COST: "move cost, moving cost, cost to move, cost of moving, relocation cost, relocation, "
        "umzugskosten, déménagement, traslado, 搬迁成本",
        Role.GROUP: "group, category, type, family, gruppe, kategorie, groupe, grupo, gruppo, groep, группа, 组, 类别",
        Role.COLOUR: "colour, color, farbe, couleur, cor, colore, kleur, kolor, цвет, 颜色, 色",
        Role.DOOR: "door, entrance, tür, porte, puerta",
        Role.RULE: "rule, constraint, kind, type, regel, règle, contrainte, regla, regra, regola, правило, 规则",
        Role.OTHER: "other, other facility, facility 2, facility b, department 2, department b, second, with, to, "
        "partner, andere, autre, otro, outro, altro",
        Role.VALUE: "value, where, cells, cell, range, distance, limit, location, parameter, wert, valeur, valor, "
        "valore, waarde, значение, 值",
        Role.SETTING: "setting, option, einstellung",
    }.items()
}
_TOTALS = _phrases(
    "total, totals, sum, sums, subtotal, grand total, summe, gesamt, insgesamt, gesamtergebnis, ergebnis, "
    "zwischensumme, somme, totaux, suma, totales, soma, totale, somma, totaal, summa, totalt, i alt, yhteensä, "
    "razem, celkem, összesen, toplam, итого, всего, сумма, σ, 合计, 总计, 小计, 合計, 総計, 計, 합계, 총계"
)
_TOTAL_PARTNERS = _phrases("in, out, from, to, row, column, flow, flows, inflow, outflow, trips, of, general")
_SHEET_WORDS = {
    kind: _phrases(listing)
    for kind, listing in {
        TableKind.CHART: "flows, flow, from to, from to chart, flow list, flow matrix, flüsse, materialfluss, "
        "transportmatrix, flux, flujos, fluxos, flussi, потоки, 流量",
        TableKind.ROUTINGS: "routings, routing, routes, pathways, arbeitspläne, gammes, rutas, маршруты",
        TableKind.RELATIONSHIPS: "relationships, relationship, relationship chart, rel chart, beziehungen",
        TableKind.UNIT_COSTS: "unit costs, unit cost",
        TableKind.DISTANCES: "distances, distance, distance matrix, entfernungen, distanzen, distancias",
        TableKind.LOCATIONS: "locations, coordinates, standorte",
        TableKind.FACILITIES: "facilities, departments, rooms, machines, abteilungen, bereiche, departamentos",
        TableKind.PLAN: "plan, floor plan, floor, grundriss, plano",
        TableKind.LAYOUT: "layout",
        TableKind.TODAY: "today, today's layout",
        TableKind.DOORS: "doors",
        TableKind.RULES: "rules, constraints, regeln, règles, reglas",
        TableKind.SETTINGS: "settings",
    }.items()
}
_REPORT_SHEETS = _phrases(
    "summary, proposed plan, today's plan, flow costs, moves, facility costs, rule check, scenarios, "
    "read me, readme, instructions, notes"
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
    for word in _phrases(listing)
}


def role_match(header: str, role: Role) -> int:
    """How well a header names a role: 0 if not at all; more for the whole header, and for more of its words."""
    words, phrases = plain_words(header).split(), _ROLE_WORDS[role]
    if " ".join(words) in phrases:
        return 10
    if len(words) > 6:
        return 0
    for length in (3, 2, 1):
        for start in range(len(words) - length + 1):
            phrase = " ".join(words[start : start + length])
            # Little words such as "de" and "a" count only at the front.
            if phrase in phrases and (len(phrase) > 3 or start == 0 or phrase in ("to", "qty", "x", "y")):
                return 2 * length + (start == 0)
    return 0


@lru_cache(maxsize=4096)
def is_total(label: str) -> bool:
    """Such as "Total", "Summe" or "Row total", but not "Total knee surgery"."""
    words = [word for word in plain_words(label).split() if word not in _TOTAL_PARTNERS]
    return label == "∑" or " ".join(words) in _TOTALS


def mentions_total(label: str) -> bool:
    return is_total(label) or not _TOTALS.isdisjoint(plain_words(label).split())


def _without_number(name: str) -> str:
    return re.sub(r" \d+$", "", plain_words(name))


def kind_of_sheet(name: str) -> TableKind | None:
    """What a sheet of this name is for. `CHART` stands for flows in any form."""
    if _without_number(name) in _SHEET_WORDS[TableKind.PLAN]:
        return TableKind.PLAN
    return next((kind for kind, names in _SHEET_WORDS.items() if _sheet_words(name) in names), None)


def _sheet_words(name: str) -> str:
    """Keeps what is in brackets, so that a copy such as "Flows (2)" is not taken for the sheet itself."""
    return plain_words(re.sub(r"[()\[\]]", " ", name))


def is_report_sheet(name: str) -> bool:
    return _without_number(name) in _REPORT_SHEETS
