"""``mpx timing --min-plus``."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from . import _core
from ._basics import Number
from ._reported import Field, Query, Reported
from ._results import Result
from ._runs import Run


class LeastRatio(Reported[_core.Timing]):
    """The result of `timing` with `min_plus`. Where there is a `deadlock`, the other values are ``None``."""

    def __init__(self, graph: _core.EventGraph, labels: Sequence[Hashable] | None) -> None:
        self._graph = graph
        self._begin(graph.events, labels)

    deadlock = Field[list[Hashable] | None]("The events of a cycle without tokens, if there is one.")
    rho = Field[Number | None]("The least ratio of delay to tokens of a cycle; infinite if the arcs form none.")
    bottleneck = Field[Result | None]("The `events`, `arcs`, `delay` and `tokens` of a cycle whose ratio is `rho`.")

    def _start(self, job: _core.Job) -> _core.Timing:
        return _core.Timing(self._graph, job, None, Run())

    def _query(self, engine: _core.Timing, job: _core.Job, query: Query) -> str:
        return engine.ask_least_ratio(job, query)

    @property
    def events(self) -> int:
        """The number of events."""
        return self._size

    def __repr__(self) -> str:
        return f"<mpx.LeastRatio: {self.events} events>"
