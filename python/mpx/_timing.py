"""``mpx timing``."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, overload

from . import _core, _inputs, _tables
from ._basics import InputError, Number, Value
from ._lazy import Lazy
from ._least_ratio import LeastRatio
from ._reported import Field, Query
from ._results import Result, frame
from ._runs import Events, Run
from ._system import System, wrap


@overload
def timing(graph: Any, *, min_plus: Literal[True], **options: Any) -> LeastRatio: ...
@overload
def timing(
    graph: Any,
    *,
    vector: Any = None,
    disturb: Any = None,
    starts: Any = None,
    initial: Literal["empty", "steady"] | None = None,
    late: Mapping[Any, Any] | None = None,
    release: Any = None,
    due: Any = None,
    cycle_time: Any = None,
    latency: Sequence[Hashable] | None = None,
    budget: int | None = None,
    min_plus: Literal[False] = False,
    **options: Any,
) -> Timing: ...
def timing(
    graph: Any,
    *,
    vector: Any = None,
    disturb: Any = None,
    starts: Any = None,
    initial: Literal["empty", "steady"] | None = None,
    late: Mapping[Any, Any] | None = None,
    release: Any = None,
    due: Any = None,
    cycle_time: Any = None,
    latency: Sequence[Hashable] | None = None,
    budget: int | None = None,
    min_plus: bool = False,
    **options: Any,
) -> Timing | LeastRatio:
    """The cycle time, the bottleneck and the transient of a timed event graph, whose arcs run from cause to effect.

    `graph` is a networkx graph or a DataFrame whose edges carry `weight` and `tokens`, a list of (from, to, delay,
    tokens), or the path of a file. The `options` of `read` apply, such as ``columns={"tokens": "trains"}``.
    An arc without tokens given has one.
    With `min_plus` the result is the least ratio of a cycle. The other arguments are as for `exact`.

    `initial` starts the run idle or in its rhythm, and `late` is a dict from events to their delays in round 1. `release`
    and `due` are tables of dates: a path, a DataFrame with a column ``round``, or a dict from events to their times in
    the rounds 1, 2, …. `cycle_time` is that of the `schedule`, and of the `latency` between a pair of events or actors.
    An event is a name or an index from 0, and a time may be a duration, as a string or a ``timedelta``.

    With ``flow_shop=True``, `graph` holds processing times, with a row for each job, and `pallets` bounds the jobs in
    the shop. `buffer` bounds the places behind its machines, or the channels of a dataflow graph: one size for all, or a
    dict from names to sizes. ``file_buffers=True`` takes the sizes of channels from the file.

    >>> line = timing([("saw", "drill", 7, 0), ("drill", "saw", 2, 2), ("saw", "saw", 3)])
    >>> line.rho, line.bottleneck.events
    (Fraction(9, 2), ['saw', 'drill'])
    """
    result = Timing()
    core, result.labels = _tables.event_graph(graph, options | {"min_plus": min_plus})
    if min_plus:
        if any(argument is not None for argument in (vector, disturb, starts, initial, late, release, due, cycle_time, latency)):
            raise InputError("the least ratio does not depend on a start, so min_plus goes without one")
        return LeastRatio(core, result.labels)
    if vector is not None:
        if initial is not None:
            raise InputError("give either initial or vector")
        core = core.with_vector(_inputs.start(vector, result.labels, core.events, core))
    events = Events(core, result.labels)
    dates = events.dates(release, options), events.dates(due, options)
    result._run = Run(initial, events.late(late), *dates, _tables.cell(cycle_time) or None, events.pair(latency))
    result._graph, result._budget = core, budget
    result._begin(core.events, result.labels)
    if disturb is not None or starts is not None:
        result._set_starts(_inputs.time(disturb, core), starts)
    return result


class Timing(Lazy[_core.Timing]):
    """The result of `timing`. Where there is a `deadlock`, the other values are ``None`` or empty."""

    _graph: _core.EventGraph
    _budget: int | None
    _run = Run()

    def _start(self, job: _core.Job) -> _core.Timing:
        return _core.Timing(self._graph, job, self._budget, self._run)

    deadlock = Field[list[Hashable] | None]("The events of a cycle without tokens, if there is one.")
    rho = Field[Value]("The cycle time: the largest ratio of delay to tokens of a cycle.")
    throughput = Field[Value]("1 / `rho`.")
    bottleneck = Field[Result | None]("The `events`, `arcs`, `delay` and `tokens` of a cycle whose ratio is `rho`.")
    next_cycles = Field[list[Result] | None]("The tightest cycles after the bottleneck, each with its `slack`.")
    makespan = Field[Number | None]("For a flow shop, when round 1 ends.")
    transient = Field[Value]("The round in which the steady rhythm begins.")
    period = Field[Value]("After how many rounds the rhythm repeats.")
    slack = Field[list[Value]]("For each arc in the order given, by how much its delay can grow before `rho` does.", null=list)
    steady_start = Field[list[Number]]("Times for round 0 from which the rhythm is steady at once.", null=list)
    schedule = Field[Result | None]("The `earliest` and `latest` times at which the events can run once in each `cycle_time`.")
    latency = Field[Number | None]("With `latency`, the least time between its two events in any such schedule.")
    latest_times = Field[list[list[Number]] | None]("With `due`, each event's latest time in the rounds from 1 that meets all.")
    missed = Field[list[list[Any]] | None]("With `due`, each [event, round, by how much] that the run misses.")

    def _query(self, engine: _core.Timing, job: _core.Job, query: Query) -> str:
        return engine.ask(job, query, self._starts_for(query))

    @property
    def events(self) -> int:
        """The number of events."""
        return self._size

    @property
    def repetition_vector(self) -> dict[str, int] | None:
        """For a dataflow graph, how often each actor fires in one iteration."""
        actors = self._field("actors")
        return dict(zip(actors, self._field("repetition_vector"), strict=True)) if actors else None

    @property
    def utilisation(self) -> dict[str, Number] | None:
        """For a flow shop, the share of the cycle time in which each machine works."""
        machines = self._field("machines")
        return dict(zip(machines, self._field("utilisation"), strict=True)) if machines else None

    def times(self, steps: int) -> list[list[Number]]:
        """The times of the events in the rounds 0 to `steps`."""
        lines = self._ask(("times", steps), lambda engine, job: engine.times(job, steps))
        return [self._decoded("states", line) for line in lines.splitlines()]

    def first_order(self) -> System:
        """An equivalent system for `exact`. Its first nodes are the events."""
        return wrap(self._ask("first_order", lambda engine, _: engine.first_order()))

    def to_frame(self, table: str | None = None) -> Any:
        """A pandas DataFrame with each event's cycle time and transient; or the `table` of a field, such as ``slack``."""
        if table is not None:
            return super().to_frame(table)
        columns = {"cycle_time": self.cycle_time or None, "transient": self.node_transients or None}
        return frame(columns, index=list(self.labels or range(self.events)))

    def __repr__(self) -> str:
        return f"<mpx.Timing: {self.events} events>"
