"""The smaller commands. Each gives a `Result` with the fields of its JSON."""

from __future__ import annotations

import json
from collections.abc import Hashable, Sequence
from typing import Any

from . import _core, _inputs, _tables
from ._basics import InputError
from ._least_ratio import LeastRatio
from ._results import Result, answer, decode
from ._running import run
from ._system import System, wrap
from ._timetable import Timetable
from ._timing import Timing


def simulate(system: Any, steps: int = 20, *, at: int | None = None, vector: Any = None, budget: int | None = None) -> Result:
    """The `states` x(0) to x(`steps`), or x(`at`) alone, at a cost that grows with its digits.

    >>> simulate([[3, 7], [2, 4]], at=10**30).states[0][1]
    Fraction(4500000000000000000000000000000, 1)
    """
    given, job = System(system, vector=vector), _core.Job()
    return answer(job, lambda: _core.simulate(job, given._core, steps, at, budget), given.nodes, given.labels)


def cycles(system: Any, *, limit: int = 1000) -> Result:
    """Up to `limit` `cycles`, each with its `nodes`, `length`, `weight`, `mean` and `kind`.

    >>> [(cycle.nodes, cycle.kind) for cycle in cycles([[3, 7], [2, None]]).cycles]
    [([0], 'neither'), ([0, 1], 'critical')]
    """
    given, job = System(system), _core.Job()
    return answer(job, lambda: _core.cycles(job, given._core, limit), given.nodes, given.labels)


def walk(
    system: Any,
    start: Hashable | None = None,
    length: int | None = None,
    *,
    walk: Sequence[Hashable] = (),
    keep: Hashable | None = None,
    modulus: int | None = None,
) -> Result:
    """The `heaviest` walk of this length from `start`, or the given `walk`, with the paper's reductions and pumping.

    >>> walk([[3, 7], [2, 4]], start=1, length=3).heaviest.nodes
    [1, 1, 0, 1]
    """
    given, job = System(system), _core.Job()
    places = {name: place for place, name in enumerate(given.labels or range(given.nodes))}
    if unknown := [node for node in (start, keep, *walk) if node is not None and node not in places]:
        raise InputError(f"there is no node {unknown[0]!r}")
    nodes = (places.get(start), [places[node] for node in walk], places.get(keep))
    return answer(job, lambda: _core.walk(job, given._core, nodes, length, modulus), given.nodes, given.labels)


def reversal(graph: Any, *, budget: int | None = None, **options: Any) -> Result:
    """Runs Full Reversal on a networkx graph, a table or list of (from, to), or a file. A loop marks a destination.

    The result also has the min-plus `system`.

    >>> run = reversal([("a", "a"), ("a", "b"), ("b", "c")])
    >>> run.mode, run.transient, run.work
    ('routing', 3, [0, 1, 2])
    """
    found = _tables.of(graph, options) or _tables.of_rows([tuple(pair) for pair in graph], ())
    nodes, pairs, texts = _core.read_graph(found.path, found.data, options)
    labels = found.names(texts)
    job = _core.Job()
    report, system = run(job, lambda: _core.reversal(job, nodes, pairs, texts, budget))
    result = answer(job, lambda: report, nodes, labels)
    result._fields["system"] = System(wrap(system), labels=labels)
    return result


def check(
    system: Any,
    *,
    solver: str | None = None,
    timeout: float | None = None,
    emit_smt: _inputs.Path | None = None,
    route: str | None = None,
    budget: int | None = None,
) -> Result:
    """Confirms the values of a system, an `Exact`, a `Timing` or a `Timetable` by code that shares nothing with the engine.

    Small systems go to an SMT solver if there is one, and the rest to the checker of certificates; `route` can be
    ``"solver"`` or ``"certificate"``. `solver` is a command, `timeout` its seconds for a query, and `emit_smt` a
    folder in which the queries are saved.

    >>> check([[3, 7], [2, 4]], route="certificate").status
    'confirmed'
    """
    job, flags = _core.Job(), ((solver, timeout, emit_smt), route, budget)
    if isinstance(system, Timetable):
        return answer(job, lambda: _core.check_timetable(job, system._start(job), flags), system.events, system.labels)
    if isinstance(system, Timing | LeastRatio):
        least, starts, engine = isinstance(system, LeastRatio), getattr(system, "_starts", None), system._start(job)
        return answer(job, lambda: _core.check_timing(job, engine, flags, least, starts), system.events, system.labels)
    given = System(getattr(system, "system", system))
    return answer(job, lambda: _core.check(job, given._core, flags), given.nodes, given.labels)


def coq_proof(system: Any) -> str:
    """The text of a Coq proof of the transient and the bounds of a small system, as ``mpx check --coq`` writes it."""
    given, job = System(getattr(system, "system", system)), _core.Job()
    return run(job, lambda: _core.coq_proof(job, given._core))


def claims() -> Result:
    """The built-in `claims` and the `quantities`, with their definitions.

    >>> [claim.claim for claim in claims().claims if claim.id == "explorative"]
    ['transient <= B_e']
    """
    line, text = _core.catalogue()
    return Result(decode(json.loads(line), "", None)._fields, text)
