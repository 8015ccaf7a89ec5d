"""What `Exact` and `Timing` share: each value is computed when it is first asked for, and then kept."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, Generic, TypeVar

from . import _core
from ._basics import Error, InputError, Number, Value
from ._results import decode, embedded, plain
from ._running import run
from ._system import System

Engine = TypeVar("Engine", _core.Analysis, _core.Timing)


class Lazy(Generic[Engine]):
    #: The names of the nodes as they were given, or ``None`` if the nodes are indices from 0.
    labels: Sequence[Hashable] | None
    _size: int
    _known: dict[Hashable, Any]
    _starts: Any = None
    _engine: tuple[Engine, _core.Job] | None = None

    def _start(self, job: _core.Job) -> Engine:
        raise NotImplementedError

    def _report(self, engine: Engine, job: _core.Job, format: str, verbose: bool) -> str:
        raise NotImplementedError

    def _restart(self) -> tuple[Engine, _core.Job]:
        job = _core.Job()
        try:
            self._engine = self._start(job), job
        except OverflowError as error:
            raise InputError("the budget is negative or too large") from error
        return self._engine

    def _set_starts(self, disturb: Any, starts: Any) -> None:
        if disturb is not None and starts is not None:
            raise InputError("give either disturb or starts")
        if starts is not None:
            constraints = System(starts)
            if self.labels is not None and constraints.labels is not None and self.labels != constraints.labels:
                raise InputError("starts must name the same nodes as the system, in the same order")
            self._starts = constraints._core
        else:
            self._starts = _core.number(disturb, False)

    def _ask(self, key: Hashable, call: Callable[[Engine, _core.Job], Any], quick: bool = False) -> Any:
        while key not in self._known:
            # What an interrupted engine has cached may be a wider interval than the budget allows.
            engine, job = self._restart() if self._engine is None or self._engine[1].stopped else self._engine
            try:
                value = call(engine, job) if quick else run(job, partial(call, engine, job))
            except Error:
                if not job.stopped:
                    raise
            if not job.stopped:
                self._known[key] = value
        return self._known[key]

    def _decoded(self, key: str, text: str, claim: str = "") -> Any:
        return decode(json.loads(text), key, self.labels or range(self._size), claim)

    def _field(self, name: str) -> Any:
        starts = self._starts if name.startswith("worst") else None
        return self._ask(name, lambda engine, _: self._decoded(name, engine.field(name, starts)))

    @property
    def cycle_time(self) -> list[Number]:
        """The growth of each node for each step in the long run."""
        return list(self._field("cycle_time") or ())

    @property
    def node_transients(self) -> list[Value]:
        """The transient of each node alone."""
        return list(self._field("node_transients") or ())

    @property
    def worst_transient(self) -> Value:
        """The largest transient over the starts that `disturb` or `starts` allows; ``None`` without them."""
        return self._worst()[0]

    @property
    def worst_start(self) -> list[Number] | None:
        """A start that has the `worst_transient`."""
        return self._worst()[1]

    def _worst(self) -> tuple[Value, list[Number] | None]:
        if self._starts is None:
            return None, None
        worst = self._field("worst")
        return worst.worst_transient, worst.worst_start and list(worst.worst_start)

    def report(self, format: str = "text", *, verbose: bool = False) -> str:
        """What the command prints as ``text``, ``json``, ``csv``, ``html``, ``dot`` or ``latex``. It numbers nodes from 1."""
        return str(self._ask(("report", format, verbose), lambda engine, job: self._report(engine, job, format, verbose)))

    def to_dict(self) -> dict[str, Any]:
        """Computes all that the command's JSON has, and gives it as nested dicts and lists."""
        fields: dict[str, Any] = plain(self._decoded("", self.report("json")))
        return fields | {"labels": self.labels}

    def __str__(self) -> str:
        return self.report()

    def _repr_html_(self) -> str:
        return embedded(self.report("html"))

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_engine": None}
