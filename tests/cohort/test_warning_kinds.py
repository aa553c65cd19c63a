import ast
import re
from pathlib import Path

import gaitmill
from gaitmill.analyses.core.tables import metric_columns
from gaitmill.cohort.metrics import metrics
from gaitmill.cohort.warning_kinds import classed, kind_of

MAKERS = ("Finding", "SheetWarning")
CODE = re.compile(r"[a-z]+(_[a-z0-9]+)+")


def codes_in(source):
    """Codes given outright; and, where a module passes them on, those that it pairs with a text."""
    nodes = list(ast.walk(ast.parse(source)))
    calls = [n for n in nodes if isinstance(n, ast.Call) and n.args]
    given = [call.args[0] for call in calls if ast.unparse(call.func) in MAKERS]
    yield from (one.value for one in given if isinstance(one, ast.Constant))
    yield from re.findall(r"'(\w+)' AS code", source)
    if all(isinstance(one, ast.Constant) for one in given):
        return
    for node in nodes:
        match node:
            case (
                ast.Yield(ast.Tuple([ast.Constant(str(code)), _]))
                | ast.Assign([ast.Subscript(slice=ast.Constant(str(code)))], ast.JoinedStr())
                | ast.Assign([ast.Name()], ast.Constant(str(code)))
            ) if CODE.fullmatch(code):
                yield code


def test_every_code_in_the_source_is_classed():
    files = Path(gaitmill.__file__).parent.rglob("*.py")
    found = {code for path in files for code in codes_in(path.read_text(encoding="utf-8"))}
    assert {"dead_sensor", "hip_sign", "gyro_gain", "duplicate_content"} <= found
    assert sorted(found - set(classed())) == [], "give these a line in cohort/warnings.yaml"


def test_a_limit_names_numbers_that_exist():
    known = {*metrics(), *metric_columns("subject_metrics")}
    assert {name for kind in classed().values() for name in kind.limits} - known == set()


def test_an_unknown_code_is_not_hidden():
    assert (kind_of("odd_thing").kind, kind_of("odd_thing").title) == ("action", "Odd thing")
