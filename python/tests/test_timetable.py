"""`mpx.timetable`, on a shuttle with buffers of 3 and 1 and a bus that leaves 2 minutes after it could."""

import datetime
import math
import pickle
from fractions import Fraction

import mpx
import pandas as pd
import pytest

RUNS = pd.DataFrame({"from": [10, 20, 20], "to": [20, 10, 30], "minimum": [27, 29, 3], "type": ["drive", None, "change"]})
TIMES = pd.DataFrame({"event": [10, 20, 30], "time": [0, 30, 35]})


def test_frames_go_in_and_come_out():
    r = mpx.timetable(RUNS, TIMES, period=60, with_="change", late={10: 6}, recovery=20, disturb=4)
    assert (r.stable, r.min_cycle_time, r.stability_margin, r.bottleneck.events) == (True, 56, 2, [10, 20])
    assert r.propagation.late == [[10, 0, 6], [20, 0, 3], [30, 0, 1], [10, 1, 2]]
    assert r.recovery_to == [3, 4, math.inf]
    assert r.to_frame("propagation").groupby("event")["delay"].sum().to_dict() == {10: 8, 20: 3, 30: 1}
    assert r.to_frame("exposure")[["event", "total_delay"]].to_numpy().tolist() == [[20, 9], [10, 5], [30, 4]]
    assert r.to_frame("buffers").set_index("activity")["buffer"].to_dict() == {0: 3, 1: 1, 2: 2}
    assert r.to_frame("recovery_matrix").loc[20].to_dict() == {10: 1, 20: 4, 30: 2}
    assert mpx.check(r).status == "confirmed"
    assert pickle.loads(pickle.dumps(r)).to_dict() == r.to_dict()


def test_times_may_be_clocks_and_durations():
    runs = RUNS.assign(minimum=pd.to_timedelta([27.5, 29, 3], unit="min"), maximum=[None, 40.0, None])
    clocks = [datetime.time(7), datetime.time(7, 30), datetime.time(8, 35)]
    stamps = pd.to_datetime(["7:00", "7:30", "8:35"], format="%H:%M")
    series = pd.Series([":00", ":30", ":35"], index=[10, 20, 30])
    for times in (TIMES.assign(time=clocks).set_index("event"), TIMES.assign(time=stamps), series):
        r = mpx.timetable(runs, times, period=datetime.timedelta(hours=1), late={10: datetime.timedelta(seconds=150)})
        assert (r.unit, r.min_cycle_time, r.propagation.total_delay) == ("min", Fraction(113, 2), Fraction(5, 2))


def test_files_give_what_the_command_prints(root, command):
    activities, times = (root / f"examples/timetable-{name}.csv" for name in ("activities", "events"))
    r = mpx.timetable(activities, times, period=60, supplement=2.5, late={1: "0:10"})
    flags = ("timetable", activities, "--times", times, "--period", "60", "--supplement", "2.5", "--late", "1=10")
    assert (str(r), r.report("json")) == (command(*flags).stdout, command(*flags, "--json").stdout)


def test_a_timetable_that_cannot_be_run_has_no_results():
    r = mpx.timetable(RUNS.assign(tokens=[0, 0, 0]), TIMES, period=60, late={10: 1})
    assert (r.violations, r.stable, r.min_cycle_time, r.propagation) == ([1], None, None, None)


@pytest.mark.parametrize(
    ("times", "arguments", "words"),
    [
        (TIMES[:2], {"period": 60}, "activities: row 3.*`30` has no time"),
        (TIMES, {}, "period is missing"),
        (TIMES, {"period": 60, "late": {2: 5}}, "no event `2`"),
        (TIMES, {"period": 60, "disturb": "soon"}, "disturb"),
    ],
)
def test_bad_input_is_refused_at_once(times, arguments, words):
    with pytest.raises(mpx.InputError, match=words):
        mpx.timetable(RUNS, times, **arguments)
