"""Turns the library's JSON into Python values, under the same names."""

from __future__ import annotations

import html
import json
import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any

from . import _core
from ._basics import Interval, Number, Value
from ._running import run
from ._system import wrap

#: The fields whose strings are whole numbers, and those whose strings are words even if they look like numbers.
COUNTS = {
    *_core.quantities(counts=True),
    "node_transients",
    "worst_transient",
    "split",
    "first",
    "length",
    "power",
    "times",
    "tokens",
    "work",
}
WORDS = {"name", "file", "labels", "actors", "claim", "formula", "fingerprint"}
#: The fields that hold one node, and those whose lists hold nodes or pairs of nodes.
NODE = {"from", "to", "node", "row", "column"}
NODES = {"nodes", "edges", "events", "deadlock", "prefix", "cycle", "suffix", "destinations", "X"}
NUMBER = re.compile(r"-?(inf|[0-9]+(/[0-9]+)?)")


class Result:
    """The fields of a command's JSON, as attributes or by name. ``print`` gives the command's report."""

    def __init__(self, fields: dict[str, Any], text: str | None = None) -> None:
        self._fields, self._text = fields, text

    def __getattr__(self, name: str) -> Any:
        fields = self.__dict__.get("_fields", {})
        if name not in fields:
            raise AttributeError(f"the result has no field {name!r}, but {', '.join(fields)}")
        return fields[name]

    def __getitem__(self, name: str) -> Any:
        return self._fields[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self._fields == other._fields

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={value!r}' for key, value in self._fields.items())})"

    def __str__(self) -> str:
        return self._text or repr(self)

    def _repr_html_(self) -> str | None:
        return self._text and f"<pre>{html.escape(self._text)}</pre>"

    def to_dict(self) -> dict[str, Any]:
        """The fields as nested dicts and lists."""
        return {key: plain(value) for key, value in self._fields.items()}

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each state, cycle, size or component; otherwise with one row."""
        fields = self.to_dict()
        if "states" in fields:
            steps = range(fields["first"], fields["first"] + len(fields["states"]))
            return frame(fields["states"], index=list(steps), columns=fields.get("labels"))
        lists = [fields[key] for key in ("cycles", "sizes", "components", "claims") if isinstance(fields.get(key), list)]
        return frame([flat(row) for row in (lists[0] if lists else [fields])])


class Verdict(Result):
    """The two sides of a claim on one system. `lhs` is an ``int`` if it is a count."""

    lhs: Value
    rhs: Value
    ratio: Number | None
    #: ``holds``, ``tight``, ``rounding``, ``violated``, ``undecided`` or ``not-applicable``.
    status: str


def decode(value: Any, key: str, names: Sequence[Hashable] | None, claim: str = "") -> Any:
    """The JSON `value` of the field `key`. A node becomes its entry in `names`, if the result has nodes."""
    if isinstance(value, str):
        is_count = key in COUNTS or (key == "lhs" and _bounds_a_count(claim))
        return _core.number(value, is_count) if key not in WORDS and NUMBER.fullmatch(value) else value
    if isinstance(value, list):
        if names is not None and key in NODES:
            return [tuple(names[end - 1] for end in item) if isinstance(item, list) else names[item - 1] for item in value]
        if key == "arcs":
            return [arc - 1 for arc in value]
        return [decode(item, "" if key == "claims" else key, names, claim) for item in value]
    if not isinstance(value, dict):
        return names[value - 1] if names is not None and key in NODE and value is not None else value
    if value.keys() == {"min", "max"}:
        return Interval(*(decode(value[end], key, names, claim) for end in ("min", "max")))
    if key == "instance":
        return wrap(_core.System.from_json(json.dumps(value).encode()))
    if key in ("values", "claims", "checks"):
        return {name: decode(item, name, names, name) for name, item in value.items()}
    fields = {name: decode(item, key if name == "value" else name, names, claim) for name, item in value.items()}
    return (Verdict if "lhs" in value else Result)(fields)


def typed(value: Any, names: Sequence[Hashable], key: str = "") -> Any:
    """The value of a report's field `key`, as ``src/report.rs`` sends it. A node becomes its entry in `names`."""
    if isinstance(value, str):
        tag, text = value[0], value[1:]
        return text if tag == "t" else names[int(text)] if tag == "n" else _core.number(text, tag == "c")
    if isinstance(value, list):
        items = [typed(item, names) for item in value]
        return [tuple(edge) for edge in items] if key == "edges" else items
    if not isinstance(value, dict):
        return value
    fields = {name: typed(item, names, name) for name, item in value.items()}
    if fields.keys() == {"min", "max"}:
        return Interval(**fields)
    return fields if key in ("values", "claims") else (Verdict if "lhs" in fields else Result)(fields)


def _bounds_a_count(claim: str) -> bool:
    left = re.split("[<>=]", _core.claim_text(claim).removeprefix("maximize "))[0]
    return set(re.findall(r"[^\s(),]+", left)) <= COUNTS | {"max", "min"}


def answer(job: _core.Job, call: Callable[[], tuple[str, str]], nodes: int, labels: Sequence[Hashable] | None) -> Result:
    """Runs a command that gives its JSON and its text."""
    line, text = run(job, call)
    return Result(decode(json.loads(line), "", labels or range(nodes))._fields | {"labels": labels}, text)


def plain(value: Any) -> Any:
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return value.to_dict() if hasattr(value, "to_dict") else value.tolist() if hasattr(value, "subsolution") else value


def flat(fields: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """One row of a table, in which the field `b` of the field `a` is ``a.b``."""
    row: dict[str, Any] = {}
    for key, value in fields.items():
        row |= flat(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return row


def frame(rows: Any, **axes: Any) -> Any:
    """A DataFrame of objects, since a column of another type could round them."""
    import pandas

    return pandas.DataFrame(rows, dtype=object, **axes)


def embedded(page: str) -> str:
    """A page of mpx as a part of another. Its style sheet applies to its own element alone."""
    style = page[page.index("<style>") : page.index("</head>")]
    return style + page[page.index("<body>") + len("<body>") : page.rindex("</body>")]
