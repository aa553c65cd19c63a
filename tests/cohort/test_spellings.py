import pytest

from gaitmill.cohort.design import make_design
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.timeline import Timeline
from gaitmill.cohort.visits import Recorded


@pytest.mark.parametrize(
    ("condition", "kept"),
    [("sex = F", ["007", "7"]), ("age = 60", ["007", "7"]), ("subject = 7", ["7"])],
)
def test_a_filter_takes_every_spelling_of_a_value_but_not_of_a_subject(condition, kept):
    cells = {"007": ("F", "60"), "7": ("f", "60.0"), "8": ("M", "61")}
    covariates = [(who, "1", "sex", sex, None) for who, (sex, _) in cells.items()]
    covariates += [(who, "1", "age", age, float(age)) for who, (_, age) in cells.items()]
    sessions = [Recorded(who, "1", None, None) for who in cells]
    design = make_design(sessions, covariates, CohortParams(filter=(condition,)), Timeline())
    assert [member.subject for member in design.included] == kept
