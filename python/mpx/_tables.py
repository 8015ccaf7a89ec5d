"""Lists of edges in memory, as the table of named columns that a file gives too. The library gives the columns their roles."""

from __future__ import annotations

import copy
import os
import pathlib
import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from . import _core
from ._basics import InputError, warn
from ._inputs import Names, entries, is_a

Columns = list[tuple[str, list[str]]]

#: What the library takes for a value that is missing.
MISSING = "nan"


class Input(NamedTuple):
    """A file or a table as the compiled module takes it, and the nodes that its names stand for."""

    path: str
    data: bytes | tuple[list[str], Columns]
    nodes: Mapping[str, Hashable]

    def names(self, labels: Sequence[str] | None) -> Names:
        """The nodes as they were given."""
        return None if labels is None else [self.nodes.get(label, label) for label in labels]


def cell(value: Any) -> str:
    """A value as it would be typed."""
    text = "" if value is None else str(value)
    return MISSING if text in ("NaN", "NaT", "<NA>") and not isinstance(value, str) else text


def columns(frame: Any) -> Columns:
    """The headings and cells of a DataFrame. A float32 keeps its own shortest decimal."""
    return [
        (str(heading), [cell(value) for value in (column.to_numpy() if column.dtype.kind == "f" else column.tolist())])
        for heading, column in frame.items()
    ]


def end_columns(data: Any, options: dict[str, Any]) -> Sequence[int] | None:
    """The places of the ends, if `data` is a DataFrame that has headings for them and is no matrix."""
    if not is_a(data, "pandas", "DataFrame") or (
        len(data) == len(data.columns) and set(data.index) == set(data.columns) and not options.get("columns")
    ):
        return None
    # Headings such as u, v, w may name the nodes of a small matrix, which only its rows can tell.
    return _core.end_columns(([], columns(data if len(data) == len(data.columns) < 10 else data.head(0))), options)


def of(data: Any, options: dict[str, Any]) -> Input | None:
    """A path, a networkx graph or a DataFrame of edges; `None` for anything else."""
    if isinstance(data, str | os.PathLike):
        return Input(os.fspath(data), pathlib.Path(data).read_bytes(), {})
    if is_a(data, "networkx", "Graph"):
        return _of_graph(data)
    ends = end_columns(data, options)
    return None if ends is None else of_frame(data, ends)


def of_frame(frame: Any, ends: Sequence[int]) -> Input:
    """A DataFrame with the ends of its edges in these columns."""
    table, given = columns(frame), [frame.iloc[:, end] for end in ends]
    nodes = [[None if is_missing else node for node, is_missing in zip(end.tolist(), end.isna(), strict=True)] for end in given]
    texts = _texts(node for pair in zip(*nodes, strict=True) for node in pair if node is not None)
    for end, column in zip(ends, nodes, strict=True):
        table[end] = (table[end][0], [texts.get(node, MISSING) for node in column])
    return _input(texts, _rising(texts) or [], table)


def of_rows(rows: Iterable[Sequence[Any]], headings: Sequence[str], nodes: Iterable[Hashable] | None = None) -> Input:
    """Rows that start with the two ends, with a heading for each further entry."""
    rows = list(rows)
    texts = _texts((end for row in rows for end in row[:2]) if nodes is None else nodes)
    table = [(heading, [texts[row[end]] for row in rows]) for end, heading in enumerate(("from", "to"))]
    table += [(heading, [cell(row[place]) for row in rows]) for place, heading in enumerate(headings, 2)]
    return _input(texts, (_rising(texts) if nodes is None else None) or list(texts), table)


def event_graph(data: Any, options: dict[str, Any]) -> tuple[_core.EventGraph, Names]:
    """The event graph that `timing` takes, and its events as they were given."""
    is_frame = is_a(data, "pandas", "DataFrame")
    if options.get("flow_shop") and not isinstance(data, str | os.PathLike):
        found = Input("", ([], _of_shop(data, "J" if options.get("transpose") else "M")), {})
    else:
        found = of(data, options) or (of_frame(data, (0, 1)) if is_frame and data.shape[1] > 1 else _of_arcs(data))
    core = _core.read_event_graph(found.path, found.data, copy.deepcopy(options))
    return core, found.names(core.labels)


def _of_shop(times: Any, letter: str) -> Columns:
    """A DataFrame or rows of processing times. Columns without names get the `letter` and a number."""
    if is_a(times, "pandas", "DataFrame"):
        table, index, headings = columns(times), times.index.tolist(), times.columns.tolist()
    else:
        rows = [[cell(time) for time in entries(row)] for row in entries(times)]
        if len({len(row) for row in rows}) > 1:
            raise InputError("the rows of processing times differ in length")
        table = [("", list(column)) for column in zip(*rows, strict=True)]
        index, headings = list(range(len(rows))), list(range(len(table)))
    if headings == list(range(len(table))):
        table = [(f"{letter}{number}", cells) for number, (_, cells) in enumerate(table, 1)]
    if index != list(range(len(index))):
        # It comes last, so that a column of the jobs' names goes before it.
        table.append(("job", [str(name) for name in index]))
    # An empty cell has become NaN.
    return [(heading, ["" if text == MISSING else text for text in cells]) for heading, cells in table]


def _of_arcs(arcs: Any) -> Input:
    rows = [tuple(arc) for arc in entries(arcs)]
    for place, arc in enumerate(rows):
        if len(arc) not in (3, 4):
            raise InputError(f"arc [{place}] is not (from, to, delay) or (from, to, delay, tokens)")
    return of_rows([(*arc, 1)[:4] for arc in rows], ("delay", "tokens"))


def _of_graph(graph: Any) -> Input:
    edges = list(graph.edges(data=True))
    keys = list(dict.fromkeys(key for *_, fields in edges for key in fields)) if edges else ["weight"]
    rows = []
    for tail, head, fields in edges:
        values = [fields.get(key, MISSING) for key in keys]
        rows.append((tail, head, *values))
        if not graph.is_directed() and tail != head:
            rows.append((head, tail, *values))
    if not graph.is_directed():
        warn("the graph is undirected, so each edge is read in both directions")
    return of_rows(rows, [str(key) for key in keys], graph)


def _texts(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """A name for each node, as it first appears. Nodes that print alike, such as 1 and "1", get a number as well."""
    texts: dict[Hashable, str] = {}
    taken = {"", MISSING}
    for node in dict.fromkeys(nodes):
        text = unicodedata.normalize("NFC", str(node)).strip()
        while text in taken:
            text = f"{text} ({len(texts) + 1})".strip()
        taken.add(text)
        texts[node] = text
    return texts


def _rising(nodes: Iterable[Any]) -> list[Hashable] | None:
    """Nodes that are all integers, in rising order."""
    return sorted(nodes) if all(hasattr(node, "__index__") for node in nodes) else None


def _input(texts: dict[Hashable, str], order: Sequence[Hashable], table: Columns) -> Input:
    return Input("", ([texts[node] for node in order], table), {text: node for node, text in texts.items()})
