"""What was released keeps working. `released.json` only ever grows.

After adding to the public surface, run `python tests/test_released.py` to record the addition.
"""

import dataclasses
import inspect
import json
from pathlib import Path

import typer.main

import gaitmill
from gaitmill.analyses.core.tables import all_tables
from gaitmill.cli.app import app
from gaitmill.cohort.tables import TABLES
from gaitmill.pipeline.config import Config

RELEASED = Path(__file__).with_name("released.json")


def commands(command, name):
    if hasattr(command, "commands"):
        for child, each in command.commands.items():
            yield from commands(each, f"{name} {child}")
    else:
        yield name, [word for parameter in command.params for word in parameter.opts]


def config_keys(section, name):
    yield name, list(vars(section))
    for key, value in vars(section).items():
        if dataclasses.is_dataclass(value):
            yield from config_keys(value, f"{name}.{key}")


def parameters(thing):
    if isinstance(thing, type) and issubclass(thing, Exception):
        return [base.__name__ for base in thing.__mro__]
    return [
        name if parameter.kind is parameter.KEYWORD_ONLY else f"{position}:{name}"
        for position, (name, parameter) in enumerate(inspect.signature(thing).parameters.items())
    ]


def surface():
    return {
        **{f"gaitmill.{name}": parameters(getattr(gaitmill, name)) for name in gaitmill.__all__},
        **dict(commands(typer.main.get_command(app), "gaitmill")),
        **dict(config_keys(Config(), "config")),
        **{
            f"table {table.name}": [f"{column.name}:{column.type}" for column in table.columns]
            for table in (*all_tables(), *TABLES)
        },
    }


def members(listing):
    return {(name, member) for name, words in listing.items() for member in ["", *words]}


def released():
    return {name: words.split() for name, words in json.loads(RELEASED.read_text()).items()}


def test_nothing_released_is_gone():
    assert members(released()) - members(surface()) == set()


def test_every_addition_is_recorded():
    assert members(surface()) - members(released()) == set()


if __name__ == "__main__":
    before, now = released(), surface()
    merged = {
        name: " ".join(dict.fromkeys([*before.get(name, ()), *now.get(name, ())]))
        for name in before | now
    }
    RELEASED.write_text(json.dumps(merged, indent=1) + "\n")
