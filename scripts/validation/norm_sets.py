"""Fits the shipped sets of norms from the healthy people of the public sets."""

import csv
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from statistics import median

from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.registry import settings_for
from gaitmill.analyses.core.shipped_norms import FITTED, kind_of
from gaitmill.analyses.hip.files import adult_reference
from gaitmill.analyses.norms.excerpts import EXCERPT_STRIDES
from gaitmill.analyses.norms.fit import Scored, fit_ranges, fit_sections, measure, score_controls
from gaitmill.analyses.norms.score import Found
from gaitmill.methods.gis.inputs import PARAMETERS
from gaitmill.methods.norms.plain import ranges_to_plain
from gaitmill.methods.norms.sets import Kind
from gaitmill.signals import Body
from validation import people
from validation.norm_switches import switch_sets
from validation.people import HEALTHY, Person

PACE = ("speed_mps", "stride_length_m", "cadence_cpm")
_OF_CURVES = ("gis_jk", "hip_shape_deg", "gps_deg")
_TIMING = ("stance_pct", "double_support_pct", "stride_cv_pct", "swing_cv_pct")
_TIMING += ("swing_asymmetry_pct",)
_SCORES = ("gis", "gis_gp", *_OF_CURVES)


@dataclass(frozen=True)
class Recipe:
    name: str
    credit: str
    ages: str
    members: Callable[[Path], Sequence[Person]]
    metrics: tuple[str, ...]
    phases: tuple[str, ...] = ()
    angles: tuple[str, ...] = ()
    children: bool = False
    curves_of: str | None = None  # the lab of config/hip/adults.json, which serves this set


def _mocap(data: Path, children: bool) -> list[Person]:
    """A child of adult size is in both sets, as a file without an age would be."""
    everyone = (*people.motion_capture(data), *people.curves(data))
    return [p for p in everyone if (p.child if children else not kind_of(p.session).is_child)]


def _recorded(data: Path, children: bool) -> list[Person]:
    """Each person once."""
    everyone = [p for p in _mocap(data, children) if p.source != "curves"]
    if not children:
        everyone += [*people.foot_imus(data), *people.one_sensor(data)]
    return list({(p.name, p.group): p for p in reversed(everyone)}.values())[::-1]


_GAITPDB = "PhysioNet's Gait in Parkinson's Disease (Yogev 2005, Hausdorff 2007; ODC-By)"
_YOUTHS = "Moissenet's GaitEventsAlgorithms; Dixon et al., biomechZoo"
RECIPES = {
    "one-sensor-adults": Recipe(
        "healthy adults with one sensor a foot",
        f"The total force of {_GAITPDB}, and PhysioNet's Gait in Neurodegenerative Disease"
        " (Hausdorff 1997, 2000; ODC-By)",
        "22 to 86",
        people.one_sensor,
        _TIMING,
        ("one_sensor",),
    ),
    "insoles-adults": Recipe(
        "healthy adults with pressure insoles",
        _GAITPDB,
        "53 to 86",
        lambda data: [p for p in people.insoles(data) if p.source == "insoles"],
        ("gis_gp", *_TIMING),
        ("insoles",),
    ),
    "motion-capture-adults": Recipe(
        "healthy adults and adolescents with motion capture",
        "Knee and hip cycles of Fukuchi, Fukuchi and Duarte 2018 (CC BY), as gathered in"
        f" mcareyucd/FGDI; adolescents of adult size from {_YOUTHS}; and example recordings of"
        " python-gaitalytics, Sint Maartenskliniek, WPI-AIM, tsalemink/C3D-parser, Qualisys and"
        " gaitmap",
        "adults, and children of 1.55 m or more",
        lambda data: _mocap(data, children=False),
        (*_SCORES, *_TIMING),
        ("markers",),
        ("model", "estimated"),
        curves_of="Fukuchi",
    ),
    "motion-capture-children": Recipe(
        "typically developing children with motion capture",
        f"The controls' cycles of Schwartz and Rozumalski 2008; {_YOUTHS};"
        " Vasilisa98/Cerebral-Palsy-Project",
        "children; those with recordings are 1.20 to 1.74 m tall",
        lambda data: _mocap(data, children=True),
        (*_SCORES, *_TIMING),
        ("markers",),
        ("model", "estimated"),
        children=True,
    ),
    "imu-adults": Recipe(
        "healthy adults with foot IMUs",
        "Voisard et al. 2023; Truong et al. 2019; HuGaDB (Chereshnev and Kertesz-Farkas 2017);"
        " gaitmap's example data; Trautmann et al. 2021",
        "18 to 60, where known",
        people.foot_imus,
        ("gis_gp", *_TIMING),
        ("imu",),
    ),
    "pace-adults": Recipe(
        "healthy adults",
        "The adults of the other sets; Van Criekinge et al. 2023; Lencioni et al. 2019",
        "18 to 86",
        lambda data: _recorded(data, children=False),
        PACE,
    ),
    "pace-children": Recipe(
        "typically developing children",
        "The children of the other sets; Lencioni et al. 2019",
        "6 to 17, where known",
        lambda data: _recorded(data, children=True),
        PACE,
        children=True,
    ),
}


def controls(recipe: Recipe, data: Path) -> list[Person]:
    return [person for person in recipe.members(data) if person.group == HEALTHY]


def fit_set(recipe: Recipe, data: Path, members: Sequence[Person]) -> dict:
    """A shipped file's content."""
    scored = cross_scores(recipe, members)
    if recipe.metrics == PACE:
        scored += [each for each in _tabled(data) if each.kind.is_child == recipe.children]
    return assemble(recipe, members, scored)


def assemble(recipe: Recipe, members: Sequence[Person], scored: Sequence[Scored]) -> dict:
    sections = _sections(recipe, members)
    curves = adult_reference().name
    if recipe.curves_of:
        sections.pop("hip", None)
    elif "hip" in sections:
        curves = sections["hip"]["name"] = f"{sections['hip']['name'].split()[0]} {recipe.name}"
    fitted = replace(fit_ranges(scored), phases=recipe.phases, angles=recipe.angles)
    norms = ranges_to_plain(fitted)
    for name, healthy in norms["ranges"].items():
        shipped = recipe.name if name.startswith("gis") else f"the curves of {curves}"
        healthy["basis"] = healthy["basis"].replace(FITTED, shipped)
    return {
        "name": recipe.name,
        "position": list(RECIPES.values()).index(recipe),
        "children": recipe.children,
        "ages": recipe.ages,
        "people_by_lab": _counts(scored),
        "credit": recipe.credit,
        **sections,
        "norms": norms,
    }


def cross_scores(recipe: Recipe, members: Sequence[Person]) -> list[Scored]:
    """Each on norms without their whole lab; with one lab alone, without themselves."""
    has_scores = not {*recipe.metrics}.isdisjoint(_SCORES)
    several = len({person.lab for person in members}) > 1
    folds = defaultdict(list)
    for person in members:
        folds[person.lab if several else person.name].append(person)
    scored = []
    for fold in folds.values():
        names = {person.name for person in fold}
        others = [person for person in members if person.name not in names]
        sections = _sections(recipe, others) if has_scores else {}
        found = score_controls([person.session for person in fold], sections, score_settings())
        for person, each in zip(fold, found, strict=True):
            wanted = [m for m in recipe.metrics if person.source != "curves" or m in _OF_CURVES]
            kept = tuple({m: part[m] for m in wanted if m in part} for part in each.by_length)
            scored.append(replace(each, by_length=kept, lab=person.lab))
    return scored


@cache
def score_settings() -> dict:
    return settings_for("score", AnalysisConfig())


_MEASURED: dict[int, tuple[Person, dict]] = {}


def _measured(person: Person) -> dict:
    if id(person) not in _MEASURED:
        found = measure(person.session)
        if person.source == "curves":  # Their contact signal is made up.
            knees = tuple(v for v in found["gis"].parameters if PARAMETERS["jk"][0] in v)
            found["gis"] = replace(found["gis"], parameters=knees, sensors=frozenset())
        _MEASURED[id(person)] = person, found
    return _MEASURED[id(person)][1]


def _sections(recipe: Recipe, members: Sequence[Person]) -> dict:
    if {*recipe.metrics}.isdisjoint(_SCORES):
        return {}
    sections = fit_sections([_measured(person) for person in members])
    if own := [person for person in members if person.lab == recipe.curves_of]:
        sections["hip"] = fit_sections([_measured(person) for person in own])["hip"]
    return sections


def _counts(scored: Sequence[Scored]) -> dict[str, int]:
    labs = defaultdict(set)
    for each in scored:
        if each.by_length[-1]:
            labs[each.lab].add(each.person)
    return {lab: len(names) for lab, names in labs.items()}


@cache
def _tabled(data: Path) -> list[Scored]:
    """People of whom only speed and the like are published."""

    def rows(name: str) -> list[dict[str, str]]:
        with (data / "norm-tables" / name).open(newline="") as file:
            return list(csv.DictReader(file))

    def scored(lab: str, name: str, kind: Kind, values: dict[str, float], n: int) -> Scored:
        found = {metric: Found(value, n, "") for metric, value in values.items() if value > 0}
        return Scored(f"{lab} {name}", kind, (found,) * (len(EXCERPT_STRIDES) + 1), lab)

    found = []
    for row in rows("vancriekinge2023_dataset.csv"):
        body = Body(float(row["Height_m"]), float(row["LegLength_m"] or 0) or None)
        speed = {"speed_mps": float(row["AvgSpeed_mps"] or 0)}
        kind = Kind(age_years=float(row["Age"]), body=body)
        found.append(scored("Van Criekinge", row["ID"], kind, speed, len(people.SIDES)))
    strides = defaultdict(list)
    for row in rows("lencioni2019_strides.csv"):
        if row["Task"] == "Walking":
            strides[row["subject"]].append(row)
    for name, own in strides.items():
        # Each walked slowly, at their own pace and fast, and the table does not say which is which.
        speed, length, steps = (
            median(float(row[column]) for row in own if row[column])
            for column in ("speed", "strideLength", "cadence")
        )
        body = Body(float(own[0]["Body Height (cm)"]) / 100)
        kind = Kind(age_years=float(own[0]["Age (years)"]), body=body)
        values = dict(zip(PACE, (speed, length, steps / 2), strict=True))
        found.append(scored("Lencioni", name, kind, values, len(own)))
    return found


def fit_all(data: Path) -> dict[str, dict]:
    fitted = {key: fit_set(each, data, controls(each, data)) for key, each in RECIPES.items()}
    return fitted | switch_sets(fitted)
