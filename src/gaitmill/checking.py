"""Checks settings against their types with pydantic, and says what is wrong in our own words.

Configs, layouts, rule bases, norms, models and dataclasses made in Python all come through here.
"""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Annotated, Any, NoReturn, get_args, get_type_hints

from gaitmill.errors import UsageError

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
# What a value must be, by the first word of pydantic's name for the problem.
_FORMS = {
    **dict.fromkeys(("float", "finite"), "a number"),
    **dict.fromkeys(("dataclass", "dict"), "a section of `key: value` lines"),
    **dict.fromkeys(("tuple", "list"), "a list in square brackets"),
    "int": "a whole number",
    "bool": "true or false",
    "string": "text, in quotes if need be",
    "path": "a path",
}
# How pydantic names a union's branch in the location of a problem.
_BRANCH = re.compile(r"constrained-\w+|SubphaseDeltas|.*\[.*")


class Strict:
    """No conversion, as from `true` to 1. pydantic's own marker would cost each job its import."""

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return handler(source) | {"strict": True}


Number = Annotated[float, Strict()]
Whole = Annotated[int, Strict()]


def checked(kind: Any, data: Any, key: str = "") -> Any:
    """`data` as a `kind`. `key` says where it stands, if it is part of something larger."""
    from pydantic import ValidationError  # A worker that checks nothing is spared the import.

    try:
        return _adapter(kind).validate_python((data,))[0]
    except ValidationError as error:
        raise UsageError("\n  ".join(_explain_all(error.errors(), kind, key))) from None


def check_bounds(*settings: Any) -> None:
    """Holds dataclasses made in Python to the limits that their fields declare."""
    for each in settings:
        with about(type(each).__name__):
            checked(type(each), each)


@contextmanager
def about(origin: object, fix: str = "") -> Iterator[None]:
    """Names the file, or whatever else the settings came from, in a complaint."""
    try:
        yield
    except UsageError as error:
        raise UsageError(f"{origin}: {error}{fix and '. '}{fix}") from None


def refuse(key: str, problem: str) -> NoReturn:
    """For what a type cannot say, such as that two keys go together."""
    raise UsageError(f"`{key}` {problem}")


def check_choice(key: str, value: Any, valid: Sequence[Any]) -> None:
    if value not in valid:
        refuse(key, f"cannot be {value!r}. {_suggestion(str(value), list(map(str, valid)))}")


@cache
def _adapter(kind: Any) -> Any:
    from pydantic import ConfigDict, TypeAdapter

    rules = ConfigDict(
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        revalidate_instances="always",
    )
    # pydantic takes no config for a bare dataclass, but hands a tuple's config down.
    return TypeAdapter(tuple[kind], config=rules)


def _explain_all(problems: Sequence[Any], kind: Any, root: str) -> Iterator[str]:
    """One line for each key. A key that takes several forms has a problem for each of them."""
    by_key = defaultdict(list)
    for problem in problems:
        steps = (s for s in problem["loc"] if isinstance(s, str) and not _BRANCH.fullmatch(s))
        by_key[".".join(filter(None, (root, *steps)))].append(problem)
    defaults = dict(_defaults(kind, f"{root}." if root else ""))
    for key, forms in by_key.items():
        if not any(other.startswith(f"{key}.") for other in by_key):
            yield f"{f'`{key}`' if key else 'it'} {_explain(key, forms, defaults)}"


def _explain(key: str, forms: Sequence[Any], defaults: dict[str, Any]) -> str:
    # A list whose only item is wrong is also reported as too short.
    forms = [each for each in forms if each["type"] != "too_short"] or forms
    first = forms[0]
    kind, context, given = first["type"], first.get("ctx", {}), first["input"]
    choices = re.findall(r"'([^']*)'", context.get("expected", ""))
    section, _, leaf = key.rpartition(".")
    if first["loc"][-1] == "[key]" and choices:
        return f"is an unknown key. {_suggestion(leaf, choices)}"
    if kind == "unexpected_keyword_argument":
        known = [(name, *name.rpartition(".")[::2]) for name in defaults]
        beside = [own for _, above, own in known if above == section]
        misplaced = [name for name, _, own in known if own == leaf.lower()]
        return f"is an unknown key. {_suggestion(leaf, beside, misplaced)}"
    if kind == "extra_forbidden":
        return "is an unknown key"
    if kind == "missing":
        return "is missing"
    if kind == "too_short":
        return "is empty"
    if kind == "value_error":
        return f"is not valid: {context['error']}"
    if choices and len(forms) == 1:
        return f"cannot be {given!r}. {_suggestion(str(given), choices)}"
    has_default = type(defaults.get(key)) in (int, float, str) and defaults[key] != ""
    default = f" (the default is {defaults[key]})" if has_default else ""
    return f"must be {' or '.join(map(_wanted, forms))}, not {given!r}{default}"


def _wanted(problem: Any) -> str:
    context = problem.get("ctx", {})
    for bound in _BOUNDS.keys() & context.keys():
        return f"{_BOUNDS[bound]} {context[bound]:g}"
    form = context.get("expected") or _FORMS.get(problem["type"].partition("_")[0])
    return form or f"valid ({problem['msg']})"


def _suggestion(word: str, valid: Sequence[str], misplaced: Sequence[str] = ()) -> str:
    near = [each for each in valid if each.startswith(f"{word.lower()}_")] or misplaced
    near = near or difflib.get_close_matches(word.lower(), valid, n=1, cutoff=0.5)
    guess = f"Did you mean `{near[0]}`? " if near else ""
    return f"{guess}Valid here: {', '.join(valid)}"


def _defaults(kind: Any, prefix: str) -> Iterator[tuple[str, Any]]:
    """Each key of the dataclasses within a type, however deep, with its default."""
    for part in get_args(kind):
        yield from _defaults(part, prefix)
    if isinstance(kind, type) and is_dataclass(kind):
        hints = get_type_hints(kind)
        for field in fields(kind):
            yield prefix + field.name, field.default
            yield from _defaults(hints[field.name], f"{prefix}{field.name}.")
