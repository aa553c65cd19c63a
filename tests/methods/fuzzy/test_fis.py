import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gaitmill.errors import UsageError
from gaitmill.methods.fuzzy.engine import defuzzify, infer
from gaitmill.methods.fuzzy.fis import parse_fis
from support.gis import FIS


def run(system, *columns):
    return infer(system, dict(zip(system.inputs, np.array(columns, float), strict=True)))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_not_dont_care_weights_and_or(newline):
    system = parse_fis(FIS.replace("\n", newline), "a.fis")
    assert [rule.text for rule in system.rules[1:3]] == [
        "if K5 (°) is not normal then mild (weight 0.5)",
        "if K5 (°) is low or sigmaK1 is high then moderate",
    ]
    assert run(system, [45], [2.5]).strengths[0] == pytest.approx([0.25, 0.125, 0.25, 1 / 32])
    assert system.declared_defuzzification == "centroid"


@pytest.mark.parametrize(("low", "high"), [("0 0", "90 90"), ("-Inf -Inf", "Inf Inf")])
def test_a_shoulder_holds_beyond_the_range(low, high):
    text = FIS.replace("[0 0 30", f"[{low} 30").replace("90 90]", f"{high}]")
    found = run(parse_fis(text, "a.fis"), [-5, 95], [1, 1])
    assert found.memberships[:, :2].tolist() == [[1, 0], [0, 1]]


def test_an_end_triangle_alone_gives_its_vertex_at_any_degree():
    scores = defuzzify(parse_fis(FIS, "a.fis"), np.array([[0.2, 0, 0, 0], [0, 0, 0, 0.2]]))
    assert scores == pytest.approx([0, 1])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("'mamdani'", "'sugeno'", "Type='sugeno' is not supported"),
        ("AndMethod='min'", "AndMethod='prod'", "must be min"),
        ("AggMethod='max'", "AggMethod='sum'", "must be max"),
        ("NumOutputs=1", "NumOutputs=2", "must be 1"),
        ("'smf'", "'sigmf'", "sigmf is not supported"),
        ("2 1, 1", "2.2 1, 1", "hedges"),
        ("2 1, 1", "3 1, 1", "names set 3"),
        ("2 1, 1", "2 1, -1", "negated or empty consequent"),
        ("2 1, 1", "0 0, 1", "names no input"),
        ("2 1, 1", "2, 1", "needs 2 input sets"),
        ("1 2, 4 (1) : 1\n", "", "NumRules=4, but the file holds 3"),
        ("'high'", "'normal'", "two sets"),
        ("[2 6]", "[2 nan]", "finite"),
        ("[System]", "MATLAB 5.0 MAT-file", "not a .fis file"),
    ],
)
def test_what_is_not_supported_is_refused(old, new, message):
    with pytest.raises(UsageError, match=f"^a.fis: .*{message}"):
        parse_fis(FIS.replace(old, new), "a.fis")


@settings(max_examples=300)
@given(
    st.integers(0, len(FIS)),
    st.integers(0, 12),
    st.text("0123456789-.,:=[]()' \neinfa", max_size=4) | st.text(max_size=3),
)
def test_damaged_text_is_refused_or_gives_a_sound_system(at, cut, inserted):
    try:
        system = parse_fis(FIS[:at] + inserted + FIS[at + cut :], "a.fis")
    except UsageError as error:
        assert str(error).startswith("a.fis: ")
    else:
        activations = run(system, [0, 45, 90], [0, 2.5, 20]).activations
        assert len(system.rules) == 4
        assert ((activations >= 0) & (activations <= 1)).all()


def test_no_truncated_file_loads():
    for end in range(len(FIS.rstrip())):
        with pytest.raises(UsageError):
            parse_fis(FIS[:end], "a.fis")
