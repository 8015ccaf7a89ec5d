"""``mpx timetable``."""

from __future__ import annotations

import os
import pathlib
import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from . import _core, _inputs
from ._basics import InputError, Number
from ._reported import Field, Query, Reported
from ._results import Result
from ._tables import MISSING, cell, columns


def timetable(
    activities: Any,
    times: Any = None,
    *,
    period: Any = None,
    with_: str | Iterable[str] = (),
    without: str | Iterable[str] = (),
    supplement: Any = 0,
    late: Mapping[Any, Any] | None = None,
    recovery: Hashable | None = None,
    disturb: Any = None,
    budget: int | None = None,
    times_sheet: str | int | None = None,
    **options: Any,
) -> Timetable:
    """Whether a periodic timetable can be run and is stable, and how far a delay spreads.

    `activities` is a DataFrame with the columns from, to, minimum and any of maximum, type and tokens; a list of
    (from, to, minimum); or the path of such a table, of a workbook with both tables, or of a folder of TimPassLib or
    LinTim. `times` is a DataFrame or a file with the columns event and time, or a dict or Series of times by event.
    A time is a number, a ``timedelta`` or a text such as ``":24"``. `late` gives delays by event. The other arguments
    are the flags of the command, and the `options` are those of `read`.

    >>> r = timetable([("Town", "Lake", 27), ("Lake", "Town", 29)], {"Town": 0, "Lake": 30}, period=60, late={"Town": 10})
    >>> r.stable, r.min_cycle_time, r.propagation.total_delay
    (True, Fraction(56, 1), Fraction(28, 1))
    """
    if hasattr(times, "items") and not _inputs.is_a(times, "pandas", "DataFrame"):
        times = list(times.items())
    result = Timetable()
    result._options = options
    result._arguments = {
        "activities": _table(activities, "activities", ("from", "to", "minimum")),
        "times": None if times is None else _table(times, "times", ("event", "time")),
        "times_sheet": _optional(times_sheet),
        "period": _optional(period),
        "with_": [with_] if isinstance(with_, str) else list(with_),
        "without": [without] if isinstance(without, str) else list(without),
        "supplement": cell(supplement),
        "late": [] if late is None else [(cell(event), cell(delay)) for event, delay in late.items()],
        "recovery": _optional(recovery),
        "disturb": _optional(disturb),
        "budget": budget,
    }
    result._begin(0, None)
    names = result._field("labels")
    are_numbers = all(re.fullmatch("0|[1-9][0-9]{0,17}", name) for name in names)
    result._size, result.labels = len(names), [int(name) for name in names] if are_numbers else names
    return result


def _optional(value: Any) -> str | None:
    return None if value is None else cell(value)


def _table(data: Any, name: str, headings: tuple[str, ...]) -> Any:
    """A table as the compiled module takes it."""
    if isinstance(data, str | os.PathLike):
        path = pathlib.Path(data)
        return str(path.absolute()) if path.is_dir() else (os.fspath(data), path.read_bytes())
    if _inputs.is_a(data, "pandas", "DataFrame"):
        data = data.reset_index(drop=data.index.names == [None])
        # pandas gives a clock time a date, which says nothing if all have the same.
        for heading, column in data.select_dtypes(["datetime", "datetimetz"]).items():
            if column.dt.date.nunique() == 1:
                data[heading] = column.dt.time
        table = columns(data)
        return name, [(heading, ["" if text == MISSING else text for text in cells]) for heading, cells in table]
    rows = [tuple(row) for row in _inputs.entries(data)]
    for place, row in enumerate(rows):
        if len(row) != len(headings):
            raise InputError(f"{name}[{place}] is not ({', '.join(headings)}); a DataFrame can have more columns")
    return name, [(heading, [cell(row[column]) for row in rows]) for column, heading in enumerate(headings)]


class Timetable(Reported[_core.Timetable]):
    """The result of `timetable`. With `violations` or a `deadlock`, the values from `stable` on are ``None``.

    Events go by their names, which are ``int`` if all are whole numbers, and activities by their rows from 0.
    `to_frame` takes ``buffers``, ``circuit``, ``recovery_matrix``, ``propagation``, ``recovery`` or ``exposure``.
    """

    _arguments: dict[str, Any]
    _options: dict[str, Any]

    def _start(self, job: _core.Job) -> _core.Timetable:
        return _core.Timetable(job, self._arguments, self._options)

    def _query(self, engine: _core.Timetable, job: _core.Job, query: Query) -> str:
        return engine.ask(job, query)

    period = Field[Number]("The time after which the timetable repeats.")
    unit = Field[str | None]("The unit of all times, such as ``min``, if the input names one.")
    events = Field[int]("The number of events.")
    descriptions = Field[list[str | None] | None]("For each event, words such as ``line 3 departs stop 12``.")
    activities = Field[int]("The number of activities that pass a delay on, with the other directions of headways.")
    types = Field[list[Result]]("Each `type` of activity, with the number of its `activities` and whether it is `used`.")
    violations = Field[list[int]]("The activities that are scheduled below their minimum or above their maximum.")
    deadlock = Field[list[Hashable] | None]("The events of a cycle without tokens, if there is one.")
    near_misses = Field[list[int]]("The activities that just miss their time, and so wait nearly a whole period.")
    stable = Field[bool | None]("Whether `min_cycle_time` is below the period, so that every delay dies out.")
    min_cycle_time = Field[Number | None]("The largest ratio of minimum times to tokens of a cycle.")
    bottleneck = Field[Result | None]("The `events`, `arcs`, `delay` and `tokens` of such a cycle: the critical circuit.")
    stability_margin = Field[Number | None]("What can be added to every minimum at once.")
    recovery_from = Field[list[Number] | None]("For each event, the largest delay of `recovery` that does not reach it.")
    recovery_to = Field[list[Number] | None]("For each event, its largest delay that does not reach `recovery`.")
    propagation = Field[Result | None]("What follows from `late`: `late`, `late_events`, `total_delay` and `periods`.")
    exposure = Field[list[Result] | None]("For each event, the last three of those if it alone is `disturb` late.")

    def to_frame(self, table: str | None = None) -> Any:
        """A pandas DataFrame with a table of the command's CSV. The recovery matrix has the events on both axes."""
        rows = super().to_frame(table)
        if table != "recovery_matrix":
            return rows
        return rows.iloc[:, 1:].set_axis(self.labels, axis="columns").set_axis(list(rows.iloc[:, 0]), axis="index")

    def __repr__(self) -> str:
        return f"<mpx.Timetable: {self.events} events>"
