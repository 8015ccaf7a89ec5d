"""Takes apart the containers of other packages, none of which is imported. The compiled module reads the numbers."""

from __future__ import annotations

import datetime
import os
import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeAlias

from . import _core
from ._basics import InputError, warn

Path: TypeAlias = str | os.PathLike[str]
Names: TypeAlias = Sequence[Hashable] | None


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


def vector(data: Any, names: Names, nodes: int) -> Any:
    """The entries of a vector in the order of the nodes. A dict or a Series is looked up by their names."""
    if not hasattr(data, "keys"):
        return entries(data)
    by_name = dict(zip(data.keys(), data.values() if callable(data.values) else entries(data), strict=True))
    names = range(nodes) if names is None else names
    if wrong := set(by_name).symmetric_difference(names):
        raise InputError(f"the vector and the nodes differ in the name {wrong.pop()!r}; a list is taken in the nodes' order")
    return [by_name[name] for name in names]


def time(value: Any, beside: _core.System | _core.EventGraph) -> Any:
    """A duration such as ``"1:30"``, ``"5 min"`` or a timedelta in the unit of a system. Any other value stays."""
    if is_a(value, "numpy", "timedelta64"):
        value = value.astype("timedelta64[us]").item()
    is_text = (
        isinstance(value, str)
        and any(letter.isdigit() for letter in value)
        and (":" in value or any(letter.isalpha() for letter in value))
    )
    return _core.duration(str(value), beside) if is_text or isinstance(value, datetime.timedelta | datetime.time) else value


def start(data: Any, names: Names, nodes: int, beside: _core.System | _core.EventGraph) -> Any:
    """`vector`, with its durations in the unit of a system."""
    given = vector(data, names, nodes)
    has_durations = isinstance(given, list | tuple) or (is_a(given, "numpy", "ndarray") and given.dtype.kind in "OUm")
    return [time(entry, beside) for entry in given] if has_durations else given


def texts(names: Names) -> list[str] | None:
    """The names as the reports show them."""
    return None if names is None else [str(name) for name in names]
