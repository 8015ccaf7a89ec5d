"""Starts, schedules and due dates. The values are derived by hand."""

import datetime
import math
import pathlib
import pickle

import mpx
import pandas
import pytest

EXAMPLES = pathlib.Path(__file__).parents[2] / "examples"
CELL = [
    ("cut", "drill", 3, 0),
    ("cut", "label", 1, 0),
    ("drill", "pack", 5, 0),
    ("label", "pack", 2, 0),
    ("drill", "drill", 5, 1),
    ("pack", "cut", 1, 2),
]


def test_starts_and_late_events():
    assert mpx.timing(CELL, initial="empty").times(1) == [[-math.inf] * 4, [0, 3, 1, 8]]
    assert mpx.timing(CELL).steady_start == [0, 4, 1, 9]
    for late in ({"cut": 3}, {0: 3.0}, {"cut": "180 s"}, {"cut": datetime.timedelta(minutes=3)}):
        run = pickle.loads(pickle.dumps(mpx.timing(EXAMPLES / "cell.csv", initial="steady", late=late)))
        assert (run.times(1)[1], run.transient) == ([8, 11, 9, 16], 3)
    assert mpx.timing(CELL, initial="steady", disturb=3).worst_transient == 5


def test_schedule_and_latency():
    run = mpx.timing(CELL, cycle_time=6, latency=("pack", "cut"))
    assert (run.schedule.earliest, run.schedule.latest, run.latency) == ([0, 3, 1, 8], [0, 3, 6, 8], -11)
    assert run.to_frame("schedule").values.tolist()[2] == ["label", 1, 6]
    assert mpx.timing(CELL).latency is None


@pytest.mark.parametrize(
    "due",
    [
        EXAMPLES / "cell-due.csv",
        {"pack": [10, 12]},
        {"pack": {2: 12, 1: 10}},
        pandas.DataFrame({"round": [2, 1], "pack": [12, 10], "cut": [None, math.nan]}),
    ],
)
def test_due_dates(due):
    run = mpx.timing(CELL, initial="empty", due=due)
    assert (run.latest_times, run.missed) == ([[-1, 2, 8, 10], [4, 7, 10, 12]], [["pack", 2, 1]])
    assert mpx.check(run).checks["missed"].status == "confirmed"


def test_the_latest_times_serve_as_release_dates():
    latest = mpx.timing(CELL, due={"pack": [20, 30, None]}).to_frame("latest_times")
    assert mpx.timing(CELL, initial="empty", release=latest).times(2)[1:] == [[12, 15, 18, 20], [22, 25, 28, 30]]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"late": {"saw": 1}}, "no event"),
        ({"late": {4: 1}}, "from 0 to 3"),
        ({"initial": "idle"}, "empty or steady"),
        ({"initial": "empty", "vector": [0, 0, 0, 0]}, "either"),
        ({"due": {"pack": {0: 1}}}, "a round is"),
        ({"cycle_time": 4}, "too short"),
    ],
)
def test_errors_name_their_cause(arguments, words):
    with pytest.raises(mpx.InputError, match=words):
        _ = mpx.timing(CELL, **arguments).schedule


def test_fractions_of_tokens_have_no_steady_start():
    run = mpx.timing([("a", "b", 3, 0.5), ("b", "a", 3, 1)])
    assert (run.rho, run.steady_start, run.schedule) == (4, [], None)
