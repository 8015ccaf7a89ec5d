"""What `Exact` and `Timing` share: the fields of each node, and the worst of a set of starts."""

from __future__ import annotations

import json
from typing import Any

from . import _core
from ._basics import InputError, Number, Value
from ._reported import Engine, Field, Query, Reported
from ._results import decode
from ._system import System


class Lazy(Reported[Engine]):
    _starts: Any = None

    cycle_time = Field[list[Number]]("The growth of each node for each step in the long run.", null=list)
    node_transients = Field[list[Value]]("The transient of each node alone.", null=list)

    def _starts_for(self, query: Query) -> Any:
        """The search among the starts is costly, so a query for another field goes without them."""
        kind, names, _ = query
        return None if kind == "fields" and names and {"worst_start", "mismatches"}.isdisjoint(names) else self._starts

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

    def _decoded(self, key: str, text: str, claim: str = "") -> Any:
        return decode(json.loads(text), key, self.labels or range(self._size), claim)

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
        worst = self._fields("worst_transient", "worst_start")
        return worst.worst_transient, worst.worst_start and list(worst.worst_start)
