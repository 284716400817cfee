"""What the name of a material or product tells, in English, German, French, Italian and Dutch. See docs/exports.md."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from bondplugin.materials.concrete import concrete
from bondplugin.materials.steel import metal
from bondplugin.materials.timber import find_timber
from bondplugin.model.parts import METALS, TIMBERS, Material

THICKEST_LAYER = 80.0  # mm; two boards of 40 laid the same way
_THINNEST_LAYER = 5.0


def _words(whole: str, within: str = "") -> re.Pattern[str]:
    """Patterns that count only as whole words, and those that count inside compounds too."""
    return re.compile("|".join([rf"(?<![a-z])(?:{'|'.join(whole.split())})(?![a-z])", *within.split()]))


_VOID = _words("openings? voids? ouverture apertura sparing virtual", "o?effnung offnung aussparung")
_OTHER = _words(
    "osb mdf hdf eps xps pir pvc air luft lucht aria glass? verre vetro tiles? bricks? gyp stone pierre pietra "
    "rubber epdm foam felt cork kork studs? battens? cladding flooring paint lack carpet lath grout plaster putz "
    "cellular aerated enduit intonaco screed chape massetto mortar mortier malta sealant soil gravel kies",
    "insulat da?e?mm(?:ung|stoff|platte|t) isolat isolan isolam isolier wool wolle glaswol steenwol laine.de lana.di "
    "gypsum gips platre plasterboard cartongesso masonry mauerwerk maconnerie muratura metselwerk backstein ziegel "
    "brique matton baksteen kalksand kalkzand neopren elastomer membran folie dampfbrems dampfsperr bitum "
    "luftschicht luchtspouw estrich dekvloer morte?l plywood sperrholz multiplex contreplaque compensato spanplatte "
    "spaanplaat chipboard particle.?board fib(?:re|er).?board holzfaser weichfaser lattung holzschalung parket "
    "parquet porenbeton gasbeton cellenbeton fliese kunststoff",
)
_KINDS = {
    "clt": _words(
        r"clt bsp bsph klh x.?lam cl.?\d\dh bbs",
        "brettsperrholz kreuzlagenholz cross.?lam crosslam lamelle.croise contre.?colle.croise kruislaag "
        "kruislings.(?:gelaagd|verlijmd|gelamineerd) strati.incrociati lamellare.incrociato compensato.di.tavole",
    ),
    "lvl": _words("lvl fsh kerto lamibois", "baubuche furnierschicht laminated.veneer microlamellare"),
    "glulam": _words(
        r"bsh glt blc gl.?[23]\d[hc]?",
        "glue?.?lam glued.laminated brettschicht leimholz leimbinder lamelle.colle lamellare gelamineerd",
    ),
    "timber": _words(
        "wood wooden bois legno kvh spruce pine fir larch oak beech fichte tanne kiefer la?e?rche eiche buche epicea "
        "sapin meleze chene abete larice vuren grenen douglas",
        "timber lumber softwood hardwood holz hout",
    ),
    "concrete": _words("cls", "concrete beton calcestruzzo cemento.armato"),
    "aluminium": _words("alu en.?aw", "alumin allumin"),
    "steel": _words(r"acier acciaio inox s.?\d{3}.?(?:mc|nc|gd)", "steel stahl staal stalen"),
    "adhesive": _words(
        "adhesives? glue glueline leim colle colla adesivo adhesif lijm lijmlaag epoxy epoxid epoxyde epossidica",
        "kleber klebstoff klebe?fuge klebe?schicht leimfuge epoxidharz purbond sikadur araldit",
    ),
}
_REINFORCED = re.compile(r"stahl(?:faser)?beton|staalvezelbeton|steel.(?:fib(?:re|er).)?reinforced")
_REINFORCEMENT = re.compile(r"betonstahl|betonstaal")
_NOT_GLUE = _words("anchors? coating coated floor plates? rods? tile", "beschichtung blech platte")
_HARDWARE = _words(
    "connectors? brackets? anchors? shoes? hangers? screws? bolts? straps? glued.in hold.?down angle tee "
    "connecteur equerre ferrure sabot connettore staffa piastra verbinder beugel",
    "verbinder winkel anker blech schraube schuh lasche eingeklebt",
)
_PLATE = _words("plates? flat stiffener plaat plat tole lamiera", "steife platte")
_MARK = re.compile(r"\b[AS][ -]?\d{2,3}\b")  # "CLT wall A36" is not of steel
_METAL_GRADE = re.compile(r"(?<![A-Za-z0-9])S[ -]?\d{3}(?!\d)[A-Z0-9]*(?:\+[A-Z]+)?", re.IGNORECASE)
_TIMBER_GRADE = re.compile(r"(?<![a-z])(?:cl|gl|c)[ _-]?\d\d(?!\d)(?: ?[hc](?![a-z]))?", re.IGNORECASE)
_LAYER = r"\d{1,2}(?:[.,]\d)?(?: ?mm)?(?: ?[lwtqc](?![a-z]))?"
_SPELT = re.compile(rf"(?<![\d.,]){_LAYER}(?: ?[-/+|_] ?{_LAYER}){{2,}}(?![\d.,]?\d)")
# With these signs the numbers could be sizes of another kind, so they must all be those of boards.
_LISTED = re.compile(r"(?<![\d.,x])(?<!x )[1-4]\d(?P<sign> ?x ?|[,;] ?| )[1-4]\d(?:(?P=sign)[1-4]\d)+(?![.,]?\d| ?x)")
_REPEATED = re.compile(r"(?<![\d.,x])([3579]) ?x ?(\d\d)(?![.,]?\d| ?x)")
_DOUBLED = re.compile(r"\d ?ss|\ds.?2(?!\d)|(?<![a-z])dl.?2(?!\d)")  # makers' signs for two outer layers laid alike
_ALONG = _words("long longitudinale? lengthwise parallel la?e?ngs langs", r"la?e?ngslage (?<!\d)0.?(?:°|deg)")
_ACROSS = _words("transverse transversale? trasversale crosswise quer dwars", r"querlage cross.?layer 90.?(?:°|deg)")


def folded(name: str) -> str:
    """In lower case and without accents."""
    if name.isascii():
        return name[:500].lower()
    text = unicodedata.normalize("NFKD", name[:500].replace("×", "x").replace("–", "-")).casefold()
    return "".join(letter for letter in text if not unicodedata.combining(letter))


@lru_cache(maxsize=16384)
def material_named(name: str) -> Material:
    """The kind, grade and layup that a material's name spells out. A name that tells two kinds tells none."""
    kind = _kind(name)
    return Material(kind, name, grade_in(name, kind), layup_in(name) if kind == "clt" else ())


@lru_cache(maxsize=16384)
def product_named(name: str) -> Material:
    """The same from the name of an element or type, which may be a mere mark (C24) or name what it is fixed to."""
    text = folded(name)
    if not re.search(r"[a-z]{3}|x.lam", text):
        return Material()
    worded = [kind for kind, pattern in _KINDS.items() if pattern.search(text)]
    found = material_named(name if {*worded} <= METALS else _MARK.sub(" ", name))
    graded = found.kind == "concrete" or (found.kind in METALS and (_HARDWARE.search(text) or _PLATE.search(text)))
    if _HARDWARE.search(text) and found.kind not in METALS:
        return Material("steel", name, grade_in(name, "steel")) if _KINDS["steel"].search(text) else Material()
    if found.kind in ("other", "ignore") or not (worded or graded):
        return Material()
    if found.kind in TIMBERS and re.search(r"[_-]" if found.kind == "clt" else r"^c|[_-]", found.grade.casefold()):
        return replace(found, grade="")  # "Column C30" is a mark, and "CL_28" a code of classification.
    return found


def _kind(name: str) -> str:
    text = _REINFORCEMENT.sub("stahl", _REINFORCED.sub("beton", folded(name)))
    found = [kind for kind, pattern in _KINDS.items() if pattern.search(text)]
    if _VOID.search(text) and not found:
        return "ignore"
    if _OTHER.search(text) and "clt" not in found and not metal(name):
        return "other"
    timbers = [kind for kind in found if kind in TIMBERS]
    kinds = {*timbers[:1], *(kind for kind in found if kind not in TIMBERS)}
    if len(kinds) > 1 or _NOT_GLUE.search(text):
        kinds.discard("adhesive")
    if len(kinds) == 1:
        return "" if metal(name) and kinds.isdisjoint(METALS) else kinds.pop()
    if graded := metal(name):
        return graded.kind
    if concrete(name):
        return "concrete"
    if kinds:
        return ""
    return "timber" if find_timber(name) and not re.search(r"\d ?x ?\d", text) else ""


def grade_in(name: str, kind: str) -> str:
    """The grade as the name spells it, or "" if it gives none or leaves a choice."""
    if kind in METALS:
        known, spelt = metal(name), _METAL_GRADE.findall(name)
        if known:
            return next((str(grade) for grade in spelt if metal(grade) == known), known.name)
        return spelt[0] if len(spelt) == 1 and not metal(spelt[0]) else ""
    if kind == "concrete":
        return found.name if (found := concrete(name)) else ""
    if kind not in TIMBERS:
        return ""
    timber = find_timber(name, cross_laminated=kind == "clt")
    classes = "/".join(dict.fromkeys(_TIMBER_GRADE.findall(name)))
    return classes if find_timber(classes, cross_laminated=kind == "clt") == timber else name if timber else ""


def layup_in(name: str) -> tuple[float, ...]:
    """The layers that a product name lists, as in "CLT 100 (30-40-30)" or "BSP 5x30". "CLT 100 5s" lists none."""
    text = _TIMBER_GRADE.sub(" ", folded(name))
    text = _LISTED.sub(lambda listed: listed[0].replace(listed["sign"], "-"), text)
    found = {(float(thickness),) * int(count) for count, thickness in _REPEATED.findall(text)}
    for listed in _SPELT.findall(text):
        layers = re.findall(r"([\d.,]+)(?: ?mm)? ?([lwtqc]?)", listed)
        thicknesses = [float(number.replace(",", ".")) for number, _ in layers]
        if len(layers) > 3 and thicknesses[0] == sum(thicknesses[1:]):  # The total comes first.
            layers, thicknesses = layers[1:], thicknesses[1:]
        if all(letter for _, letter in layers):
            found.add(_joined(thicknesses, [letter == "l" for _, letter in layers]))
        else:
            found.add(() if _DOUBLED.search(text) else tuple(thicknesses))
    layup = found.pop() if len(found) == 1 else ()
    return layup if _crosswise(layup) and layup == layup[::-1] else ()


def layup_of(thicknesses: Sequence[float], names: Sequence[str], product: str = "") -> tuple[float, ...]:
    """Layers of timber as a layup, or none if they cannot be one. Neighbours named alike for their grain are joined."""
    grains = [(bool(_ALONG.search(text)), bool(_ACROSS.search(text))) for text in map(folded, names)]
    if all(along != across for along, across in grains):
        layup = _joined(thicknesses, [along for along, _ in grains])
    else:
        layup = () if _DOUBLED.search(folded(product)) else tuple(thicknesses)
    return tuple(round(thickness, 2) for thickness in layup) if _crosswise(layup) else ()


def _joined(thicknesses: Sequence[float], grains: Sequence[bool]) -> tuple[float, ...]:
    runs = groupby(zip(grains, thicknesses, strict=True), key=lambda layer: layer[0])
    return tuple(sum(thickness for _, thickness in run) for _, run in runs)


def _crosswise(layup: Sequence[float]) -> bool:
    return len(layup) >= 3 and len(layup) % 2 == 1 and all(_THINNEST_LAYER <= t <= THICKEST_LAYER + 0.01 for t in layup)
