"""``mpx search`` and ``mpx merge``."""

from __future__ import annotations

import json
import os
import pathlib
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypedDict

from . import _core
from ._basics import InputError
from ._inputs import Path
from ._results import Result, Verdict, decode, embedded
from ._running import run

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
    graphs: Path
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
    best: Verdict | None
    simplest: Verdict | None
    rounding: Verdict | None
    #: ``covered``, ``violation``, ``budget``, ``time`` or ``interrupted``.
    ended: str

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__(decode(fields, "", None, fields["claim"])._fields)
        self._line = json.dumps(fields)

    def report(self, format: str = "text") -> str:
        """What the command prints as ``text``, ``json``, ``html`` or ``latex``; without an instance, the last two are empty."""
        return self._line + "\n" if format == "json" else run(_core.Job(), lambda: _core.search_report(self._line, format))

    def __str__(self) -> str:
        return self.report()

    def _repr_html_(self) -> str | None:
        page = self.report("html")
        return embedded(page) if page else None


def _run(claims: Sequence[str], sizes: tuple[int, int | None], settings: Settings) -> tuple[Any, str]:
    flags: dict[str, Any] = {key: value for key, value in settings.items() if value is not None}
    progress = flags.pop("progress", None)
    if "graphs" in flags:
        flags["graphs"] = pathlib.Path(flags["graphs"]).read_text(encoding="utf-8", errors="replace")
    solver = tuple(flags.pop(key, None) for key in ("solver", "timeout", "emit_smt"))
    if solver != (None, None, None):
        flags["solver"] = solver
    job = _core.Job()
    line, text = run(job, lambda: _core.search(job, claims, *sizes, flags), keep=True, progress=progress)
    return json.loads(line), text


def search(claim: str, n: int, **settings: Unpack[Settings]) -> Search:
    """Looks for the irreducible system on `n` nodes on which a claim fares worst.

    `claim` is the id of a built-in claim, or an inequality. The settings are the command's flags: `assume`, `engine`,
    `seed`, `budget`, `time` in seconds, `threads`, `weights` as (least, largest), `horizon`, `graphs`, `shard` as
    ``"2/8"``, `checkpoint`, and `solver`, `timeout` and `emit_smt` as for `check`. `progress` shows or hides the line
    of progress. Ctrl-C ends the search, which then returns its best so far.

    >>> found = search(claim="ep <= 2*N", n=4, budget=5000)
    >>> found.verdict, found.best.lhs, found.best.instance.nodes
    ('violated', 10, 4)
    """
    return Search(_run([claim], (n, None), settings)[0][0])


def audit(n: int, **settings: Unpack[Settings]) -> list[Search]:
    """A `search` for each built-in claim, as with ``--bound all``."""
    return [Search(fields) for fields in _run(_core.claim_ids(), (n, None), settings)[0]]


def sweep(claim: str, first: int, last: int, **settings: Unpack[Settings]) -> Result:
    """A `search` for each size from `first` to `last`, as `sizes`, and `guesses` at a formula in N.

    >>> [outcome.best.lhs for outcome in sweep("ep <= 2*N", 2, 4, budget=3000).sizes]
    [2, 5, 10]
    """
    fields, text = _run([claim], (first, last), settings)
    searches = {"sizes": [Search(outcome) for outcome in fields["sizes"]], "next": fields["next"] and Search(fields["next"])}
    return Result(fields | searches | {"guesses": decode(fields["guesses"], "", None)}, text)


def merge(shards: Iterable[Search | Path]) -> list[Search]:
    """Joins the shards of a search, each a result or a file of ``mpx search --json``. There is one result for each claim."""
    if isinstance(shards, str | os.PathLike | Search):
        raise InputError("merge takes a list of shards")
    texts = [
        (f"shard [{place}]", shard._line)
        if isinstance(shard, Search)
        else (os.fspath(shard), pathlib.Path(shard).read_text(encoding="utf-8", errors="replace"))
        for place, shard in enumerate(shards)
    ]
    return [Search(fields) for fields in json.loads(_core.merge(texts))]
