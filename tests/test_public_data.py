"""The public sets, read with no config. To add one, give it a line in `SETS`."""

import pytest

from validation.reading import SETS, outcomes


@pytest.mark.parametrize("name", SETS)
def test_every_public_recording_is_read_and_draws_no_false_warning(data, name):
    assert outcomes(data, name) == SETS[name]
