"""A max-plus linear system, from memory, from a file or from a family."""

from __future__ import annotations

import os
import pathlib
from collections.abc import Hashable, Sequence
from typing import Any

from . import _core, _inputs, _tables
from ._basics import InputError, Number
from ._inputs import Names, Path
from ._running import run


class System:
    """The system x(n+1) = A ⊗ x(n) with x(0) = `vector`, where ``A[i][j]`` is the weight of the edge i → j.

    `data` is nested lists, a NumPy array, a SciPy sparse matrix, a DataFrame, a networkx graph, a `Matrix` or the path
    of a file. Every function that takes a system also takes any of these. For a file or a list of edges, the
    `options` of `read` apply, such as ``columns={"weight": "minutes"}`` and `sheet`.

    >>> system = System([[0.3, None], ["7/2", -1]], labels=["a", "b"], vector={"a": 1, "b": 0})
    >>> system.edges[:2]
    [('a', 'a', Fraction(3, 10)), ('b', 'a', Fraction(7, 2))]
    """

    __slots__ = ("_core", "labels")
    _core: _core.System
    #: The names of the nodes as they were given, or ``None`` if the nodes are indices from 0.
    labels: Names

    def __init__(
        self,
        data: Any,
        *,
        vector: Any = None,
        min_plus: bool = False,
        transpose: bool = False,
        labels: Sequence[Hashable] | None = None,
        name: str | None = None,
        **options: Any,
    ) -> None:
        # A plain list or array is the case of a loop over many matrices, which has to be quick.
        if type(data).__name__ in ("ndarray", "list") and not options:
            core, names = _core.System.from_rows(data, min_plus), None
        else:
            core, names = _unpack(data, min_plus, options)
        if labels is not None:
            names = list(labels)
        if vector is not None:
            vector = _inputs.start(vector, names, core.nodes, core)
        if transpose or names is not None or vector is not None or name is not None:
            core = core.changed(vector, _inputs.texts(names), name, transpose)
        self._core, self.labels = core, names

    @property
    def name(self) -> str | None:
        """The name that was given, or that the file has."""
        return self._core.name

    @property
    def nodes(self) -> int:
        """The number of nodes."""
        return self._core.nodes

    @property
    def semiring(self) -> str:
        """``"max-plus"`` or ``"min-plus"``."""
        return "min-plus" if self._core.min_plus else "max-plus"

    @property
    def edges(self) -> list[tuple[Hashable, Hashable, Number]]:
        """The finite entries as (from, to, weight)."""
        names = self.labels or range(self.nodes)
        return [(names[tail], names[head], weight) for tail, head, weight in self._core.edges()]

    @property
    def matrix(self) -> list[list[Number]]:
        """The rows, with an infinity where there is no edge."""
        return _core.Matrix.of(self._core).rows()

    @property
    def vector(self) -> list[Number]:
        """x(0)."""
        return self._core.vector()

    def write(self, path: Path, format: str | None = None, *, force: bool = False) -> None:
        """Saves it as ``mpx convert`` does, in the format that is named or that the extension tells.

        Only with `force` does it replace a file that mpx has not written.
        """
        _core.write(self._core, os.fspath(path), format, force)

    def to_dict(self) -> dict[str, Any]:
        """Its attributes, with the edges and without the matrix."""
        return {key: getattr(self, key) for key in ("name", "nodes", "semiring", "labels", "edges", "vector")}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, System) and self.to_dict() == other.to_dict()

    def __repr__(self) -> str:
        return f"<mpx.System{f' {self.name!r}' if self.name else ''}: {self.nodes} nodes, {self.semiring}>"


def wrap(core: _core.System) -> System:
    system = System.__new__(System)
    system._core, system.labels = core, core.labels
    return system


def _unpack(data: Any, min_plus: bool, options: dict[str, Any]) -> tuple[_core.System, Names]:
    if found := _tables.of(data, options):
        read_core, *others = _core.read(found.path, found.data, options | {"min_plus": min_plus})
        if others:
            raise InputError(f"the file holds {len(others) + 1} systems, where one is wanted; mpx.read gives them all")
        return read_core, found.names(read_core.labels)
    if options:
        raise TypeError(f"{next(iter(options))!r} applies only to a file or to a list of edges")
    if isinstance(core := getattr(data, "_core", None), _core.System | _core.Matrix):
        if min_plus and not core.min_plus:
            raise InputError("this is max-plus already; give min_plus=True where it is made")
        return (
            (core, data.labels) if isinstance(core, _core.System) else (_core.System.from_rows(core.rows(), core.min_plus), None)
        )
    if _inputs.is_sparse(data):
        entries = _inputs.stored_entries(data)
        if data.shape[0] != data.shape[1]:
            raise InputError(f"a {data.shape[0]} × {data.shape[1]} matrix is not square")
        return _core.System(data.shape[0], entries, min_plus, None), None
    if _inputs.is_a(data, "pandas", "DataFrame"):
        if len(data) != len(data.columns):
            raise InputError(
                "the table is not square, and lacks the columns `from` and `to` of a list of edges; columns= names them"
            )
        rows, names = _inputs.table_rows(data)
        return _core.System.from_rows(rows, min_plus), names
    return _core.System.from_rows(_inputs.entries(data), min_plus), None


def read(path: Path, **options: Any) -> list[System]:
    """The systems in a file of any format that mpx reads.

    The options are the command's flags: `format`, `min_plus`, `transpose`, `floats`, `decimal`, `separator`, `labels`,
    `round`, `sheet`, `unit` and `columns`, which may be a dict from roles to headings. The reader's notes become warnings.

    >>> read("corpus/two-by-two.json")[0].nodes
    2
    """
    return [wrap(core) for core in _core.read(os.fspath(path), pathlib.Path(path).read_bytes(), options)]


def gen(family: str, n: int, *, seed: int = 0, epsilon: Any = None) -> System:
    """The member of a family of ``mpx gen`` on `n` nodes. Only the ``worst-`` families take `epsilon`.

    >>> gen("wielandt", 4)
    <mpx.System 'wielandt-4': 4 nodes, max-plus>
    """
    return wrap(run(_core.Job(), lambda: _core.generate(family, n, seed, epsilon)))


def gen_graph(family: str, n: int, *, seed: int = 0) -> list[tuple[int, int]]:
    """The initial graph of a Full Reversal family, as edges (from, to) for `reversal`.

    >>> len(gen_graph("scheduling-chain", 5))
    4
    """
    return run(_core.Job(), lambda: _core.generate_graph(family, n, seed))
