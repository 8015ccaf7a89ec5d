"""The result of any analysis. The library declares its fields, and each is computed when it is first asked for."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, Generic, TypeAlias, TypeVar, overload

from . import _core
from ._basics import Error, InputError
from ._results import Result, embedded, frame, typed
from ._running import run

Engine = TypeVar("Engine")
T = TypeVar("T")

#: ``fields``, ``table`` or a format; the names of the fields or of the table; and whether text is verbose.
Query: TypeAlias = tuple[str, tuple[str, ...], bool]


class Reported(Generic[Engine]):
    """A subclass says how to start its engine and to put a query to it, and lists its fields as `Field`s."""

    #: The names of the nodes as they were given, or ``None`` if the nodes are indices from 0.
    labels: Sequence[Hashable] | None
    _size: int
    _known: dict[Hashable, Any]
    _engine: tuple[Engine, _core.Job] | None = None

    def _start(self, job: _core.Job) -> Engine:
        raise NotImplementedError

    def _query(self, engine: Engine, job: _core.Job, query: Query) -> str:
        raise NotImplementedError

    def _begin(self, size: int, labels: Sequence[Hashable] | None) -> None:
        """Starts the engine, so that bad arguments are refused at once."""
        self._size, self.labels, self._known = size, labels, {}
        self._restart()

    def _restart(self) -> tuple[Engine, _core.Job]:
        job = _core.Job()
        try:
            self._engine = self._start(job), job
        except OverflowError as error:
            raise InputError("the budget is negative or too large") from error
        return self._engine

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

    def _typed(self, kind: str, *names: str) -> Any:
        query, nodes = (kind, names, False), self.labels or range(self._size)
        return self._ask(query, lambda engine, job: typed(json.loads(self._query(engine, job, query)), nodes))

    def _fields(self, *names: str) -> Result:
        """These fields, computed together; or else all that the JSON has."""
        fields: Result = self._typed("fields", *names)
        return fields

    def _field(self, name: str) -> Any:
        return self._fields(name)[name]

    def report(self, format: str = "text", *, verbose: bool = False) -> str:
        """What the command prints as ``text``, ``json``, ``csv``, ``html``, ``dot``, ``latex`` or ``tikz``, with nodes from 1."""
        query = (format, (), verbose)
        return str(self._ask(query, lambda engine, job: self._query(engine, job, query)))

    def to_dict(self) -> dict[str, Any]:
        """Computes all that the command's JSON has, and gives it as nested dicts and lists."""
        return self._fields().to_dict() | {"labels": self.labels}

    def to_frame(self, table: str | None = None) -> Any:
        """A pandas DataFrame: that of a field or of a kind of row, such as ``event``; or else that of the CSV."""
        columns, *rows = self._typed("table", *([] if table is None else [table]))
        return frame(rows, columns=columns)

    def __str__(self) -> str:
        return self.report()

    def _repr_html_(self) -> str:
        return embedded(self.report("html"))

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_engine": None}


class Field(Generic[T]):
    """The field of a report that has the name of this attribute. `null` makes what stands for a null."""

    def __init__(self, doc: str, null: Callable[[], Any] = lambda: None) -> None:
        self.__doc__, self._null = doc, null

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, result: None, owner: type) -> Field[T]: ...
    @overload
    def __get__(self, result: Reported[Any], owner: type) -> T: ...
    def __get__(self, result: Reported[Any] | None, owner: type) -> Any:
        if result is None:
            return self
        value = result._field(self._name)
        return self._null() if value is None else list(value) if isinstance(value, list) else value
