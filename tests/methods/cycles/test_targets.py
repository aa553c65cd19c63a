import pytest

from validation import walking


@pytest.mark.parametrize("pattern", ["gaitpdb/GaCo??_01.txt", "gaitpdb-ju/JuCo??_01.txt"])
def test_controls_vary_as_published_and_keep_most_cycles(data, pattern):
    assert 1.6 <= walking.values(data, pattern).mean() <= 2.6
    assert walking.values(data, pattern, "steady_pct").mean() >= 70


def test_disease_keeps_its_variability(data):
    assert walking.auc(data, "gaitpdb-ju") >= 0.78
    assert walking.times_controls(data, "hunt") >= 2
    assert walking.times_controls(data, "park") >= 1.4


def test_real_turns_are_found_and_leave_the_gps(data):
    found = walking.turns(data)
    assert all(found["Turn"])
    assert not any(found["Straight"] + found["Static"])
    assert max(each for each in found["gps_deg"] if each is not None) <= 2
