"""A small followed cohort, as rows for `support.cohorts`."""

from datetime import date, timedelta

from support.cohorts import session

FOLLOW_UP = {"from": "surgery", "visits": {"pre": (-60, 0), "3m": (60, 120), "12m": (330, 400)}}


def visit(number, day, cadence_cpm=None, group="hip", has_day_0=True, **more):
    """The cadence rises by one every 30 days, from a level of the person's own."""
    surgery = date(2020, 1, 1) + timedelta(37 * number)
    when = str(surgery + timedelta(day))
    sheet = {"date": when} | ({"surgery": str(surgery)} if has_day_0 else {})
    cadence_cpm = cadence_cpm or 40 + number + day / 30 + (number * day) % 7 / 10
    return session(f"{group}{number}", group, when, sheet, cadence_cpm=cadence_cpm, **more)


def patients(n=6):
    return [visit(i, day + i) for i in range(n) for day in (-10, 90, 360)]


def controls(n=5):
    return [visit(i, 0, 55 + i, "control", has_day_0=False) for i in range(n)]
