"""Takes apart the containers of other packages, none of which is imported. The compiled module reads the numbers."""

from __future__ import annotations

import os
import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from ._basics import InputError, warn

Path: TypeAlias = str | os.PathLike[str]
Names: TypeAlias = Sequence[Hashable] | None

#: The headings of a table of edges, in lower case.
TAILS = ("from", "source", "src", "tail")
HEADS = ("to", "target", "dst", "head")
WEIGHTS = ("weight", "delay", "duration", "time")
TOKENS = ("tokens",)


class Edges(NamedTuple):
    """A graph whose edges are (from, to, weight, tokens), with the ends as places in `names`."""

    names: list[Hashable]
    edges: list[tuple[int, int, Any, Any]]


def is_a(data: object, module: str, name: str) -> bool:
    """Whether `data` is of that class, which it can be only if the module is loaded."""
    return module in sys.modules and isinstance(data, getattr(sys.modules[module], name))


def is_sparse(data: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(data))


def stored_entries(matrix: Any) -> Iterable[tuple[int, int, Any]]:
    """The entries that a SciPy matrix stores, zeros included, with duplicates summed as SciPy does."""
    if len(matrix.shape) != 2:
        raise InputError("a matrix has two dimensions")
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    if matrix.format in ("bsr", "dia") and matrix.nnz != matrix.count_nonzero():
        warn(f"the format {matrix.format} pads with zeros, so a zero is read as no edge; csr can store a weight of 0")
        rows.eliminate_zeros()
    entries = rows.tocoo()
    return zip(entries.row.tolist(), entries.col.tolist(), entries.data, strict=True)


def entries(data: Any) -> Any:
    """A matrix or a vector in a form that can be iterated entry by entry, with `None` where an array is masked."""
    if is_a(data, "numpy.ma", "MaskedArray"):
        if data.ndim > 1:
            return [entries(row) for row in sys.modules["numpy.ma"].array(data, subok=False)]
        return [None if entry is sys.modules["numpy.ma"].masked else entry for entry in data]
    if is_a(data, "numpy", "ndarray"):
        return sys.modules["numpy"].asarray(data)
    if is_a(data, "pandas", "Series"):
        return data.to_numpy()
    return data.tolist() if hasattr(data, "tolist") else data


def table_rows(table: Any) -> tuple[Any, Names]:
    """The rows of a DataFrame that is a matrix, with its columns in the order of its rows, and the nodes' names."""
    rows, columns = table.index.tolist(), table.columns.tolist()
    named = [names for names in (rows, columns) if names != list(range(len(names)))]
    if len(rows) == len(columns) == len(set(rows)) and set(rows) == set(columns):
        table, named = table[rows], [rows] if rows != list(range(len(rows))) else []
    elif len(named) == 2 and len(rows) == len(columns):
        strays = [name for name in rows if name not in columns] or rows
        raise InputError(f"the rows and the columns of a matrix need the same names, once each, but a row is {strays[0]!r}")
    if len(set(table.dtypes)) == 1:
        return table.to_numpy(), named[0] if named else None
    # One array would round large integers to the floats of another column.
    cells = zip(*(column.to_numpy() for _, column in table.items()), strict=True)
    return list(cells), named[0] if named else None


def edge_columns(data: Any) -> list[Hashable | None] | None:
    """The headings for from, to, weight and tokens, if `data` is a DataFrame that has the first two and is no matrix."""
    if not is_a(data, "pandas", "DataFrame") or (len(data) == len(data.columns) and set(data.index) == set(data.columns)):
        return None
    headings = {str(heading).strip().lower(): heading for heading in data.columns}
    found = [next((headings[name] for name in names if name in headings), None) for names in (TAILS, HEADS, WEIGHTS, TOKENS)]
    return None if None in found[:2] else found


def edges(data: Any, *, weighted: bool = True) -> Edges | None:
    """The edges of a networkx graph or of a DataFrame with the headings for that; `None` for anything else."""
    if is_a(data, "networkx", "Graph"):
        arcs = []
        for tail, head, fields in data.edges(data=True):
            key = next((key for key in WEIGHTS if key in fields), None)
            if weighted and key is None:
                raise InputError(f"the edge {tail!r} → {head!r} has no `weight`")
            arcs.append((tail, head, fields.get(key), fields.get("tokens", 1)))
            if not data.is_directed() and tail != head:
                arcs.append((head, tail, *arcs[-1][2:]))
        if not data.is_directed():
            warn("the graph is undirected, so each edge is read in both directions")
        return named_edges(arcs, list(data))
    found = edge_columns(data)
    if found is None:
        return None
    tails, heads, weights, tokens = found
    if weighted and weights is None:
        raise InputError("the table of edges has no column `weight`")
    if data[[tails, heads]].isna().any(axis=None):
        raise InputError("an edge of the table lacks its start or its end")
    if unused := [heading for heading in data.columns if heading not in found]:
        warn(f"the columns {unused} are not read")
    columns = [[1] * len(data) if heading is None else data[heading].to_numpy() for heading in (weights, tokens)]
    return named_edges(list(zip(data[tails].tolist(), data[heads].tolist(), *columns, strict=True)))


def named_edges(arcs: Sequence[Sequence[Any]], names: list[Any] | None = None) -> Edges:
    """Numbers the ends of (from, to, weight, tokens): integers in rising order, other names as they first appear."""
    if names is None:
        names = list(dict.fromkeys(end for arc in arcs for end in arc[:2]))
        if all(hasattr(name, "__index__") for name in names):
            names.sort()
    places = {name: place for place, name in enumerate(names)}
    return Edges(names, [(places[tail], places[head], weight, tokens) for tail, head, weight, tokens in arcs])


def vector(data: Any, names: Names, nodes: int) -> Any:
    """The entries of a vector in the order of the nodes. A dict or a Series is looked up by their names."""
    if not hasattr(data, "keys"):
        return entries(data)
    by_name = dict(zip(data.keys(), data.values() if callable(data.values) else entries(data), strict=True))
    names = range(nodes) if names is None else names
    if wrong := set(by_name).symmetric_difference(names):
        raise InputError(f"the vector and the nodes differ in the name {wrong.pop()!r}; a list is taken in the nodes' order")
    return [by_name[name] for name in names]


def texts(names: Names) -> list[str] | None:
    """The names as the reports show them."""
    return None if names is None else [str(name) for name in names]
