"""The arguments of `timing` that describe a run, in the form that the compiled module takes."""

from __future__ import annotations

import operator
import os
import pathlib
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from . import _core, _tables
from ._basics import InputError
from ._inputs import Names, is_a

ROUNDS = ("round", "iteration")


class Run(NamedTuple):
    """Events and times are written as on the command line."""

    initial: str | None = None
    late: Sequence[tuple[str, str]] = ()
    release: Any = None
    due: Any = None
    cycle_time: str | None = None
    latency: str | None = None


class Events:
    """Turns the name of an event or of an actor, or an index from 0, into the words of the command line."""

    def __init__(self, graph: _core.EventGraph, names: Names) -> None:
        self._graph, self._names = graph, names

    @cached_property
    def _labels(self) -> dict[Hashable, str]:
        labels = self._graph.labels or ()
        return {label: label for label in labels} | dict(zip(self._names or (), labels, strict=True))

    def text(self, event: Any) -> str:
        if event in self._labels or str(event) in self._labels:
            return self._labels.get(event, str(event))
        if isinstance(event, str) and not event.isdecimal():
            return event
        # Where the names are integers, another integer is a slip, and no index.
        if not hasattr(event, "__index__") or any(label.isdecimal() for label in self._labels.values()):
            raise InputError(f"there is no event {event!r}")
        if not 0 <= operator.index(event) < self._graph.events:
            raise InputError(f"there is no event {event}; the indices go from 0 to {self._graph.events - 1}")
        return str(operator.index(event) + 1)

    def late(self, delays: Mapping[Any, Any] | None) -> list[tuple[str, str]]:
        return [] if delays is None else [(self.text(event), _tables.cell(delay)) for event, delay in dict(delays).items()]

    def pair(self, ends: Sequence[Hashable] | None) -> str | None:
        if ends is None or isinstance(ends, str):
            return ends
        if len(ends) != 2:
            raise InputError("latency takes two events, (from, to)")
        return ",".join(map(self.text, ends))

    def dates(self, table: Any, options: dict[str, Any]) -> Any:
        """The path of a table if it has one, its bytes or its columns, and the options for reading it."""
        if table is None:
            return None
        if isinstance(table, str | os.PathLike):
            return os.fspath(table), pathlib.Path(table).read_bytes(), options
        if is_a(table, "pandas", "DataFrame"):
            table = table.reset_index() if table.index.name in ROUNDS else table
            if not set(ROUNDS) & set(table.columns):
                raise InputError("a table of dates needs a column `round`")
            table = {heading: cells for heading, (_, cells) in zip(table.columns, _tables.columns(table), strict=True)}
        columns = [(name if name in ROUNDS else self.text(name), cells) for name, cells in _columns(dict(table)).items()]
        return "", ([], [(heading, [_cell(cell) for cell in cells]) for heading, cells in columns]), {}


def _cell(value: Any) -> str:
    """A value that is missing says nothing, as an empty cell does."""
    text = _tables.cell(value)
    return "" if text == _tables.MISSING else text


def _columns(table: dict[Any, Any]) -> dict[Any, Any]:
    """A dict of columns with one for the rounds. Without that, each is a dict from round to time, or lists rounds 1, 2, …."""
    for times in table.values():
        if isinstance(times, str) or not hasattr(times, "__len__"):
            raise InputError(f"the dates of an event are a list, or a dict from round to time, and not {times!r}")
    if set(ROUNDS) & set(table):
        if len(set(map(len, table.values()))) > 1:
            raise InputError("a table of dates needs as many times for each event as it has rounds")
        return table
    dated = {event: dict(times.items() if hasattr(times, "items") else enumerate(times, 1)) for event, times in table.items()}
    rounds = list(dict.fromkeys(number for times in dated.values() for number in times))
    return {"round": rounds} | {event: [times.get(number) for number in rounds] for event, times in dated.items()}
