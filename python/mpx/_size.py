"""``mpx size``."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

from . import _core, _inputs, _tables
from ._basics import InputError, Number
from ._reported import Field, Query, Reported
from ._results import Result
from ._running import run


def size(
    graph: Any,
    *,
    vary: str | None = None,
    target: Any = None,
    max_cost: Any = None,
    budget: int | None = None,
    **options: Any,
) -> Front:
    """The cheapest tokens, buffers or pallets for each cycle time, with proof that nothing cheaper will do.

    `graph` and the `options` are as for `timing`. In an event graph, each arc with a `cost` can get tokens, up to its
    `limit`; ``vary="all"`` gives every arc the cost 1. In a dataflow graph the buffers vary, and a flow shop needs
    ``vary="pallets"`` or ``vary="buffers"``. `target` keeps the first point with at most that cycle time, or with
    ``"best"`` the last; `max_cost` keeps those that cost at most so much. Ctrl-C returns the best choices so far.

    >>> line = [("saw", "drill", 7, 0), ("drill", "saw", 2, 1), ("saw", "saw", 3, 1)]
    >>> [(point.cost, str(point.rho)) for point in size(line, vary="all", max_cost=2).front]
    [(Fraction(0, 1), '9'), (Fraction(1, 1), '9/2'), (Fraction(2, 1), '3')]
    """
    if options.get("min_plus"):
        raise InputError("the cycle time to lower is the largest ratio of a cycle, so size() takes no min_plus")
    core, labels = _tables.event_graph(graph, options)
    result = Front()
    result._graph, result._request, result._budget = core, (vary, _inputs.time(target, core), max_cost), budget
    result._begin(core.events, labels)
    return result


@dataclass(frozen=True)
class Point:
    """A choice with its cost and its exact cycle time."""

    cost: Number
    rho: Number
    #: The tokens added to each arc, the size of each channel, ``[pallets]``, or the places behind each machine but the last.
    choice: list[int] | dict[str, int]
    #: No choice that is as fast costs less. It is `cost` if the front is complete.
    lower_bound: Number


class Front(Reported[_core.Front]):
    """The result of `size`."""

    _graph: _core.EventGraph
    _request: tuple[str | None, Any, Any]
    _budget: int | None
    _found: _core.Front | None = None

    complete = Field[bool]("Whether `front` is proven whole and optimal.")
    vary = Field[str]("What may grow: ``priced``, ``all``, ``buffers`` or ``pallets``.")
    least_rho = Field[Number]("No choice has a smaller cycle time: ``inf`` if all deadlock, and 0 for a front without end.")
    bottleneck = Field[Result | None]("The cycle that limits the last point, or that keeps every choice from the target.")

    def _start(self, job: _core.Job) -> _core.Front:
        if self._found is None:
            # The search has a job of its own, since its result outlives an interrupt.
            own = _core.Job()
            self._found = run(own, lambda: _core.Front(self._graph, own, self._request, self._budget), keep=True)
        return self._found

    def _query(self, engine: _core.Front, job: _core.Job, query: Query) -> str:
        return engine.ask(job, query)

    @property
    def front(self) -> list[Point]:
        """The points by rising cost. There are none if all choices deadlock, miss the target or cost too much."""
        points = [point.to_dict() for point in self._field("front")]
        return [Point(**{"lower_bound": point["cost"]} | point) for point in points]

    def write(self, path: str | os.PathLike[str], point: int = -1, *, force: bool = False) -> None:
        """Saves the system at a point of `front`, by default the last, for `timing`. The extension tells the format.

        Only with `force` does it replace a file that holds something else.
        """
        self._start(_core.Job()).write(range(len(self.front))[point], os.fspath(path), force)

    def __getstate__(self) -> dict[str, Any]:
        # A search that was interrupted would not repeat, so its points are kept.
        _ = self.front, self.complete, self.bottleneck, self.report()
        return super().__getstate__() | {"_found": None}

    def __repr__(self) -> str:
        return f"<mpx.Front: {len(self.front)} points{'' if self.complete else ', not complete'}>"
