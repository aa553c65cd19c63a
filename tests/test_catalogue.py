"""The source and the catalogue agree, and no message mixes the user's text into its own words."""

import ast
import re
from functools import cache
from pathlib import Path
from string import Formatter

import gaitmill
from gaitmill.analyses.core.registry import analyses
from gaitmill.catalogue import catalogue
from gaitmill.cohort.metrics import metrics

PACKAGE = Path(gaitmill.__file__).parent
TAKE_A_TEMPLATE = {"Phrase", "RecordingError", "NotARecordingError", "OtherResultError", "damaged"}
# Each hands on the template that it was given, or the catalogue's.
PASS_ON = {
    ("phrases.py", "words"),
    ("phrases.py", "self.template"),
    ("layouts/assembly.py", "channel.fault.code"),
    *((file, "template") for file in ("errors.py", "signals.py", "formats/guards.py")),
}
# It may start with a value, and end with one that is a sentence itself.
SENTENCES = re.compile(r"[A-Z{`].*[.?}]", re.DOTALL)


@cache
def modules():
    return {
        path.relative_to(PACKAGE).as_posix(): list(ast.walk(ast.parse(path.read_bytes())))
        for path in PACKAGE.rglob("*.py")
    }


def calls(*names):
    return [
        (file, node)
        for file, nodes in modules().items()
        for node in nodes
        if isinstance(node, ast.Call) and node.args
        if ast.unparse(node.func).rpartition(".")[2] in names
    ]


def is_fixed(node):
    match node:
        case ast.Constant(str()):
            return True
        case ast.Name(name) | ast.Attribute(attr=name):
            return name.isupper()
        case ast.IfExp(_, one, other) | ast.BinOp(one, ast.Add(), other):
            return is_fixed(one) and is_fixed(other)
        case ast.Subscript(table):
            return is_fixed(table)
    return False


def by_case(templates):
    return {"": templates} if isinstance(templates, str) else templates


def test_every_template_is_a_literal():
    """Pseudonyms hide a message's values, so a name within its template would leak."""
    kinds = TAKE_A_TEMPLATE | {
        node.name
        for nodes in modules().values()
        for node in nodes
        if isinstance(node, ast.ClassDef) and TAKE_A_TEMPLATE & set(map(ast.unparse, node.bases))
    }
    found = [
        (file, call)
        for file, call in calls(*kinds)
        if (file, ast.unparse(call.args[0])) not in PASS_ON
    ]
    assert len(found) > 50
    assert [f"{file}:{call.lineno}" for file, call in found if not is_fixed(call.args[0])] == []


def test_the_catalogue_has_the_codes_that_are_raised_and_no_others():
    raised, passed_on = set(), set()
    for file, call in calls("Finding", "UnusableChannelError"):
        if isinstance(code := call.args[0], ast.Constant):
            raised.add(code.value)
        else:
            passed_on |= {node.value for node in modules()[file] if isinstance(node, ast.Constant)}
    assert sorted(raised - catalogue().keys()) == []
    assert sorted(catalogue().keys() - raised - passed_on) == []


def test_a_warning_is_given_a_known_case_and_every_value_that_its_words_need():
    """Checked where the call spells them out, since many warnings are seldom raised."""
    wrong, n_checked = [], 0
    for file, call in calls("Finding"):
        given = dict(zip(("code", "values", "side", "case"), call.args, strict=False))
        given |= {keyword.arg: keyword.value for keyword in call.keywords}
        code, case = given["code"], given.get("case", ast.Constant(""))
        values = given.get("values", ast.Dict([], []))
        if not isinstance(values, ast.Dict) or not all(
            isinstance(node, ast.Constant) for node in (code, case, *values.keys)
        ):
            continue
        n_checked += 1
        entry = catalogue()[code.value]
        text, advice = (
            own if isinstance(own, str) else own.get(case.value, "")
            for own in (entry.text, entry.advice)
        )
        needed = {name for _, name, _, _ in Formatter().parse(text + advice) if name}
        if not text or needed - {"side", *(key.value for key in values.keys)}:
            wrong.append(f"{file}:{call.lineno}")
    assert n_checked > 10
    assert wrong == []


def test_every_entry_is_in_whole_sentences():
    wrong = [
        code
        for code, entry in catalogue().items()
        for text in (*by_case(entry.text).values(), *filter(None, by_case(entry.advice).values()))
        if not SENTENCES.fullmatch(text)
    ]
    assert wrong == []


def test_a_limit_names_metrics_or_analyses_that_exist():
    known = {*metrics(), *metrics("leg"), *analyses()}
    assert {name for entry in catalogue().values() for name in entry.limits} - known == set()
