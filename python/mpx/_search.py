"""``mpx search`` and ``mpx merge``."""

from __future__ import annotations

import json
import os
import pathlib
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypedDict

from . import _core, _inputs
from ._basics import InputError
from ._inputs import Path
from ._results import Result, Verdict, decode, embedded
from ._running import run
from ._system import System, read

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Settings(TypedDict, total=False):
    """The flags of ``mpx search``."""

    assume: str
    engine: str
    seed: int
    budget: int
    time: float
    threads: int
    weights: tuple[int, int]
    horizon: int
    graphs: Path | Iterable[Any]
    pattern: Any
    symmetric: bool
    rank: int
    start: Any
    shard: str
    checkpoint: Path
    solver: str
    timeout: float
    emit_smt: Path
    progress: bool


class Search(Result):
    """The result of `search`. `best`, `simplest` and `rounding` have an `instance`, which is a `System`."""

    claim: str
    n: int
    evaluated: int
    #: ``violated``, ``none-found``, or ``none-exists`` if all of `space` was covered.
    verdict: str
    space: str
    #: Whether the verdict is ``none-exists``, and no horizon has left out an instance.
    complete: bool
    best: Verdict | None
    simplest: Verdict | None
    rounding: Verdict | None
    #: ``covered``, ``violation``, ``budget``, ``time`` or ``interrupted``.
    ended: str

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__(decode(fields, "", None, fields["claim"])._fields)
        self._line = json.dumps(fields)

    def report(self, format: str = "text", *, simplest: bool = False) -> str:
        """What the command prints as ``text``, ``json``, ``html`` or ``latex``.

        The last two show the best instance or the `simplest`, and are empty if there is none.
        """
        if format == "json":
            return self._line + "\n"
        return run(_core.Job(), lambda: _core.search_report(self._line, format, simplest))

    def __str__(self) -> str:
        return self.report()

    def _repr_html_(self) -> str | None:
        page = self.report("html")
        return embedded(page) if page else None


def _graph(graph: Any) -> tuple[int, list[tuple[int, int]]]:
    """The number of nodes and the edges of a networkx graph, a `System`, or a list of (from, to)."""
    if isinstance(graph, System):
        return graph.nodes, [edge[:2] for edge in graph._core.edges()]
    if _inputs.is_a(graph, "networkx", "Graph"):
        names, pairs = list(graph), list(graph.to_directed().edges())
    else:
        pairs = [tuple(pair) if isinstance(pair, Iterable) else () for pair in graph]
        if any(len(pair) != 2 for pair in pairs):
            raise InputError("each of `graphs` is a networkx graph, a System, a line of digraph6, or a list of (from, to)")
        names = list(dict.fromkeys(end for pair in pairs for end in pair))
        if all(hasattr(name, "__index__") for name in names):
            names.sort()
    places = {name: place for place, name in enumerate(names)}
    return len(names), [(places[tail], places[head]) for tail, head in pairs]


def _graphs(graphs: Any) -> str | list[tuple[int, list[tuple[int, int]]]]:
    """Text in digraph6, or the graphs one by one."""
    if isinstance(graphs, str | os.PathLike):
        return pathlib.Path(graphs).read_text(encoding="utf-8", errors="replace")
    is_one = isinstance(graphs, System) or _inputs.is_a(graphs, "networkx", "Graph")
    graphs = [graphs] if is_one else list(graphs)
    if all(isinstance(line, str | bytes) for line in graphs):
        return "\n".join((line if isinstance(line, str) else line.decode(errors="replace")).strip() for line in graphs)
    return [_graph(graph) for graph in graphs]


def _pattern(pattern: Any) -> bytes:
    """The contents of a file, or rows in the form of one."""
    if isinstance(pattern, str | os.PathLike):
        return pathlib.Path(pattern).read_bytes()
    rows = [row.split() if isinstance(row, str) else row for row in _inputs.entries(pattern)]
    return "".join(f"[{','.join('-inf' if cell is None else str(cell) for cell in row)}]" for row in rows).encode()


def _starts(start: Any) -> list[_core.System]:
    """The systems of a file or of a list of `System`, or one system."""
    if isinstance(start, str | os.PathLike):
        start = read(start)
    is_many = isinstance(start, list | tuple) and len(start) > 0 and all(isinstance(item, System) for item in start)
    return [System(system)._core for system in (start if is_many else [start])]


def _run(claims: Sequence[str], maximize: str | None, settings: dict[str, Any]) -> tuple[Any, str]:
    flags = {key: value for key, value in settings.items() if value is not None}
    progress, assume = flags.pop("progress", None), flags.pop("assume", None)
    readers: dict[str, Callable[[Any], Any]] = {"graphs": _graphs, "pattern": _pattern, "start": _starts}
    flags |= {key: reader(flags[key]) for key, reader in readers.items() if key in flags}
    solver = tuple(flags.pop(key, None) for key in ("solver", "timeout", "emit_smt"))
    if solver != (None, None, None):
        flags["solver"] = solver
    job = _core.Job()
    line, text = run(job, lambda: _core.search(job, claims, maximize, assume, flags), keep=True, progress=progress)
    return json.loads(line), text


def _claims(claim: str | None, maximize: str | None) -> list[str]:
    if (claim is None) == (maximize is None):
        raise InputError("give either a claim or `maximize`")
    return [] if claim is None else [claim]


def search(
    claim: str | None = None, n: int | None = None, *, maximize: str | None = None, **settings: Unpack[Settings]
) -> Search:
    """Looks for the irreducible system on `n` nodes on which a claim fares worst, or on which `maximize` is largest.

    `claim` is the id of a built-in claim, or an inequality. The settings are the command's flags: `assume`, `engine`,
    `seed`, `budget`, `time` in seconds, `threads`, `weights` as (least, largest), `horizon`, `symmetric`, `rank`, `shard`
    as ``"2/8"``, `checkpoint`, and `solver`, `timeout` and `emit_smt` as for `check`. These three also give `n`:

    - `pattern`: a file, or rows of numbers, ``None``, ``"*"`` and ``"?"``;
    - `graphs`: a digraph6 file, or a list of its lines, of networkx graphs, of systems, or of lists of (from, to);
    - `start`, which is ``--from``: a system, a list of `System`, or a file.

    `progress` shows or hides the line of progress. Ctrl-C ends the search, which then returns its best so far.

    >>> found = search(claim="ep <= 2*N", n=4, budget=5000)
    >>> found.verdict, found.best.lhs, found.best.instance.nodes
    ('violated', 10, 4)
    >>> search(maximize="edges", pattern=[[0, "*"], ["*", "?"]], engine="exhaustive").best.lhs
    4
    """
    return Search(_run(_claims(claim, maximize), maximize, {"n": n, **settings})[0][0])


def audit(n: int | None = None, **settings: Unpack[Settings]) -> list[Search]:
    """A `search` for each built-in claim, as with ``--bound all``."""
    return [Search(fields) for fields in _run(_core.claim_ids(), None, {"n": n, **settings})[0]]


def sweep(
    claim: str | None = None,
    first: int | None = None,
    last: int | None = None,
    *,
    maximize: str | None = None,
    witnesses: bool = False,
    **settings: Unpack[Settings],
) -> Result:
    """A `search` for each size from `first` to `last`, as `sizes`, and `guesses` at a formula in N.

    With `witnesses`, printing it shows the best instance of each size.

    >>> [outcome.best.lhs for outcome in sweep("ep <= 2*N", 2, 4, budget=3000).sizes]
    [2, 5, 10]
    """
    if last is None:
        raise InputError("a sweep needs its `last` size")
    fields, text = _run(_claims(claim, maximize), maximize, {"n": first, "last": last, "witnesses": witnesses, **settings})
    searches = {"sizes": [Search(outcome) for outcome in fields["sizes"]], "next": fields["next"] and Search(fields["next"])}
    return Result(fields | searches | {"guesses": decode(fields["guesses"], "", None)}, text)


def merge(shards: Iterable[Search | Path]) -> list[Search]:
    """Joins the shards of a search, each a result or a file of ``mpx search --json``. There is one result for each claim."""
    if isinstance(shards, str | os.PathLike | Search):
        raise InputError("merge takes a list of shards")
    texts = [
        (f"shard [{place}]", shard._line.encode())
        if isinstance(shard, Search)
        else (os.fspath(shard), pathlib.Path(shard).read_bytes())
        for place, shard in enumerate(shards)
    ]
    return [Search(fields) for fields in json.loads(_core.merge(texts))]
