import numpy as np
import pytest

from gaitmill.errors import RecordingError
from gaitmill.formats.raw import Channel
from gaitmill.formats.subjects import one_subject


def labels_of(*labels):
    points = [Channel(label, np.ones((5, 3)), kind="marker") for label in labels]
    return [channel.name for channel in one_subject(points, [], [])[0]]


def test_a_prefix_with_an_underscore_is_removed():
    assert labels_of("Jane_01_LHEE", "Jane_01_LTOE", "Jane_01_R_FCC") == ["LHEE", "LTOE", "R_FCC"]
    with pytest.raises(RecordingError, match="2 subjects"):
        labels_of("Jane_LHEE", "John_LHEE")


@pytest.mark.parametrize("labels", [["L_FCC", "R_FCC"], ["LHEE", "virtual_LHEE"], ["Left_Heel"]])
def test_other_underscores_stay(labels):
    assert labels_of(*labels) == labels
