"""An accent may be stored with its letter or apart from it, in a config as in a file's name."""

from itertools import permutations
from unicodedata import normalize

import pytest

from gaitmill.archive.identities import identify
from gaitmill.archive.inventory import take_inventory
from gaitmill.layouts.read import read_recording
from gaitmill.pipeline.loading import load_config

FILES = {
    "archive": {
        "Données/Témoin_1_été.csv": "t,talón\n"
        + "".join(f"{at / 100},{at % 2}\n" for at in range(99)),
        "Données/écarté.csv": "",
        "Données/subjects.csv": "subject,âge_réel\n1,50\n",
    },
    "config": {
        "étude.yaml": "archive: Données\ninput: {exclude: [écarté.csv], layouts: [lab.yaml]}\n"
        "cohort: {reference_group: Témoin, session: été, adjust_for: [âge_réel]}",
        "lab.yaml": "files: {regex: '(?P<group>Témoin)_(?P<subject>.)_(?P<session>.+).csv'}\n"
        "time: {channel: t, unit: s}\nleft: {contact: talón}",
    },
}


@pytest.mark.parametrize("forms", list(permutations(["NFC", "NFD"])))
def test_a_config_matches_an_archive_that_stores_accents_otherwise(tmp_path, forms):
    for form, files in zip(forms, FILES.values(), strict=True):
        for name, text in files.items():
            path = tmp_path / normalize(form, name)
            path.parent.mkdir(exist_ok=True)
            path.write_text(normalize(form, text), encoding="utf-8")
    config = load_config(tmp_path / normalize(forms[1], "étude.yaml"))
    inventory = take_inventory(config.archive, config.input)
    [source] = inventory.sources
    identities = identify(inventory, [source])
    who = identities.by_recording[source.recording].given("lab")
    assert (who.group, who.session) == (config.cohort.reference_group, config.cohort.session)
    assert repr(config.cohort.adjust_for[0]) in repr(identities.covariates)
    assert "contact" in read_recording(config.archive, source, inventory.layouts).legs["left"]
