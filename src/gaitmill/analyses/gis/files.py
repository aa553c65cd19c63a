"""The files of rule bases: ours or a user's."""

import hashlib
from functools import cache
from pathlib import Path

from gaitmill.analyses.core.files import read_text, read_yaml
from gaitmill.analyses.core.shipped_norms import table_ii
from gaitmill.errors import UsageError
from gaitmill.methods.fuzzy.fis import parse_fis
from gaitmill.methods.gis.inputs import PARTS, Part
from gaitmill.methods.gis.params import GisParams
from gaitmill.methods.gis.rules import RuleBase, build_systems
from gaitmill.shipped import CONFIG_DIR


def load_rule_bases(params: GisParams) -> dict[Part, RuleBase]:
    """Read and check the rule bases that the config names. Raises `UsageError`."""
    paths = dict(zip(PARTS, (params.gp_rules, params.jk_rules), strict=True))
    bases = {part: _ours(part) if path is None else _users(path) for part, path in paths.items()}
    build_systems(bases, table_ii())
    return bases


@cache
def _ours(part: Part) -> RuleBase:
    name = f"{part}-rules.yaml"
    content = read_yaml(CONFIG_DIR / "gis" / name)
    return RuleBase(content["name"], f"gaitmill's {name}", content)


def _users(path: Path) -> RuleBase:
    # Labelled by file and content, since an edited copy of ours still bears our name inside.
    text = read_text(path)
    label = f"user's {path.name} ({hashlib.sha256(text.encode()).hexdigest()[:8]})"
    if path.suffix.lower() == ".fis":
        system = parse_fis(text, str(path))
        label += f", by equation 1 in place of its '{system.declared_defuzzification}'"
        return RuleBase(label, path.name, system)
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise UsageError(f"{path}: a rule base must be a .yaml or a MATLAB .fis file")
    return RuleBase(label, path.name, read_yaml(path))
