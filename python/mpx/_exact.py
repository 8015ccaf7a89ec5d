"""``mpx exact``."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Integral
from typing import Any, TypeVar

from . import _core, _inputs
from ._basics import InputError, Number, Value
from ._lazy import Lazy
from ._matrix import Matrix
from ._reported import Field, Query
from ._results import Result, Verdict, flat, frame
from ._running import run
from ._system import System

T = TypeVar("T")

QUANTITIES = _core.quantities(counts=False)


def exact(
    system: Any,
    *,
    vector: Any = None,
    min_plus: bool = False,
    transpose: bool = False,
    claim: str | Sequence[str] = (),
    assume: str | Sequence[str] | None = None,
    only: str | Sequence[str] | None = None,
    disturb: Any = None,
    starts: Any = None,
    settle_by: int | None = None,
    budget: int | None = None,
    method: str = "auto",
    **options: Any,
) -> Exact:
    """The rate, the transient and the bounds of a system. Each is computed when it is first asked for.

    `system`, `vector`, `min_plus`, `transpose` and `options` are as for `System`. `claim` adds inequalities of your own, which
    apply where `assume` holds. `only` limits the reports and `to_dict`. `disturb` or `starts` gives the set of starts
    for `worst_transient`, and `settle_by` the step for `settling_start`.
    Past `budget`, about a nanosecond a unit, a value is an `Interval`.

    >>> r = exact([[8, 8, 0], [0, 9, None], [8, 9, 10]], vector=[0, 0, 0])
    >>> r.rho, r.transient, r.period
    (Fraction(10, 1), 20, 1)
    >>> r.components[0].claims["explorative"]
    Verdict(lhs=20, rhs=Fraction(19, 1), ratio=Fraction(20, 19), status='violated')
    """
    result = Exact()
    result.system = System(system, vector=vector, min_plus=min_plus, transpose=transpose, **options)
    result.labels, result._size, result._known = result.system.labels, result.system._core.nodes, {}
    claims = [claim] if isinstance(claim, str) else claim
    result._settings = (budget, method, only.split(",") if isinstance(only, str) else only, claims, assume)
    if settle_by is not None:
        if not isinstance(settle_by, Integral) or int(settle_by) < 0:
            raise InputError(f"settle_by must be a whole number from 0 on, not {settle_by!r}")
        result._settle_by = int(settle_by)
    result._restart()
    if disturb is not None or starts is not None:
        result._set_starts(_inputs.time(disturb, result.system._core), starts)
    return result


def report(results: Iterable[Any], format: str = "text", *, verbose: bool = False) -> str:
    """What ``mpx exact`` prints for many systems, or results of `exact` with like settings: one table, CSV file or page.

    >>> len(report([[[1]], [[2]]], "csv").splitlines())
    3
    """
    job, given = _core.Job(), [each if isinstance(each, Exact) else exact(each) for each in results]
    return run(job, lambda: _core.report(job, [(each._start(job), each._starts) for each in given], format, verbose))


class Exact(Lazy[_core.Analysis]):
    """The result of `exact`. Its attributes describe the whole system, and vectors go in the order of its nodes."""

    system: System
    _settings: tuple[int | None, str, Sequence[str] | None, Sequence[str], str | Sequence[str] | None]
    _settle_by: int | None = None

    def _start(self, job: _core.Job) -> _core.Analysis:
        budget, method, only, claims, assume = self._settings
        conditions = [assume] if isinstance(assume, str) else assume or ()
        return _core.Analysis(self.system._core, job, budget, method, only, (claims, conditions), self._settle_by)

    def _query(self, engine: _core.Analysis, job: _core.Job, query: Query) -> str:
        return engine.ask(job, query, self._starts_for(query))

    irreducible = Field[bool]("Whether the graph is strongly connected and has an edge.")
    eigenvector = Field[list[Number]]("A u with A ⊗ u = `rho` + u, if the finite cycle times agree; else a generalized one.")
    matrix_transient = Field[Value]("The first power of A from which every entry is periodic.")
    matrix_period = Field[int]("The least period of the powers of A.")
    claims = Field[dict[str, Verdict]]("The given claims, judged on a reducible system as a whole where they can be.", null=dict)
    mismatches = Field[list[str]]("How the values differ from the ``expect`` of the system's file.", null=list)

    def _main(self, name: str) -> Any:
        # A small system is done before a thread could start, and a loop over many of them feels every call.
        if self.system._core.is_small and name not in self._known:
            engine, job = self._engine or self._restart()
            value = engine.main(name)
            if not job.stopped:
                self._known[name] = value
                return value
        return self._ask(name, lambda engine, _: engine.main(name))

    @property
    def rho(self) -> Number:
        """The rate: the largest cycle mean, which is the eigenvalue. It is infinite if there is no cycle."""
        rho: Number = self._main("rho")
        return rho

    eigenvalue = rho

    @property
    def transient(self) -> Value:
        """The first step from which the whole system is periodic."""
        transient: Value = self._main("transient")
        return transient

    @property
    def period(self) -> Value:
        """The least period of the whole system."""
        period: Value = self._main("period")
        return period

    def _settled(self, name: str) -> Any:
        return None if self._settle_by is None else self._fields("settling_start", "settling_shift", "settling_is_nearest")[name]

    @property
    def settling_start(self) -> list[Number] | None:
        """The greatest start below the given one whose transient is at most `settle_by`; ``None`` without that.

        >>> exact([[0, -1000], [-1000, 1]], settle_by=3).settling_start
        [Fraction(-998, 1), Fraction(0, 1)]
        """
        start = self._settled("settling_start")
        return None if start is None else list(start)

    @property
    def settling_shift(self) -> Number | None:
        """The largest change of an entry in the `settling_start`."""
        shift: Number | None = self._settled("settling_shift")
        return shift

    @property
    def settling_is_nearest(self) -> bool | None:
        """False if the budget has ended first. The `settling_start` then settles, but a nearer one may too."""
        is_nearest: bool | None = self._settled("settling_is_nearest")
        return is_nearest

    @property
    def name(self) -> str | None:
        """The name of the system."""
        return self.system.name

    @property
    def nodes(self) -> int:
        """The number of nodes."""
        return self._size

    @property
    def components(self) -> Sequence[Component]:
        """The strongly connected components that have an edge, each as a system of its own."""
        count = self._ask("component_count", lambda engine, _: engine.component_count())
        components: Sequence[Component] = self._ask(
            "components", lambda *_: tuple(Component(self, index) for index in range(count)), True
        )
        return components

    def to_frame(self, table: str | None = None) -> Any:
        """A pandas DataFrame with a row for each component: its nodes, its quantities and its claims."""
        if table is not None:
            return super().to_frame(table)
        parts = self.to_dict()["components"]
        return frame([{"nodes": part["nodes"], **part["values"], **flat(part["claims"])} for part in parts])

    def __repr__(self) -> str:
        known = (f", {name} {self._known[name]}" for name in ("rho", "transient", "period") if name in self._known)
        return f"<mpx.Exact: {self.nodes} nodes{''.join(known)}>"


class Component:
    """One component of an `Exact`. For a min-plus system it describes the negated, max-plus one.

    >>> component = exact([[3, 7], [2, 4]]).components[0]
    >>> component.values["cyc_c"], component.critical.edges
    (2, [(0, 1), (1, 0)])
    """

    def __init__(self, whole: Exact, index: int) -> None:
        self._whole, self._index = whole, index

    def _get(self, field: str, name: str = "") -> Any:
        whole, index = self._whole, self._index
        return whole._ask(
            (index, field, name), lambda engine, _: whole._decoded(name or field, engine.part(index, field, name), name)
        )

    @property
    def nodes(self) -> list[Hashable]:
        """Its nodes, with which its vectors go."""
        return list(self._get("nodes"))

    @property
    def values(self) -> Mapping[str, Value]:
        """The quantities by name. `claims()` defines them."""
        return _Table(QUANTITIES, lambda name: self._get("values", name))

    @property
    def claims(self) -> Mapping[str, Verdict]:
        """The built-in claims by id, and those of `exact` by their text."""
        given = self._whole._ask("claims", lambda engine, _: engine.claims(), quick=True)
        return _Table(list(dict.fromkeys(given + _core.claim_ids())), lambda name: self._get("claims", name))

    @property
    def critical(self) -> Result:
        """The `nodes` and `edges` of the cycles of the largest mean."""
        critical: Result = self._get("critical")
        return critical

    @property
    def eigenvector(self) -> list[Number]:
        """The eigenvector that is 0 at the first critical node."""
        return list(self._get("eigenvector"))

    @property
    def eigenvectors(self) -> list[list[Number]] | None:
        """A basis of the eigenspace, each vector with the largest entry 0; ``None`` past the budget.

        >>> [[int(entry) for entry in vector] for vector in exact([[0, -1], [-1, 0]]).components[0].eigenvectors]
        [[0, -1], [-1, 0]]
        """
        basis = self._get("eigenvectors")
        return None if basis is None else [list(vector) for vector in basis]

    def csr(self, scheme: str = "nachtigall") -> Result:
        """The CSR expansion: a `Matrix` each as `C`, `S`, `R` and `B`, the nodes `X`, and the thresholds.

        `T1`, `T2` and `T2_v` each have, if above 0, the place at which they last fail in `deciding_entries`.
        """
        fields, min_plus = self._get("csr", scheme)._fields, self._whole.system.semiring == "min-plus"
        return Result(fields | {name: Matrix(fields[name], min_plus=min_plus) for name in "CSRB"})

    def __repr__(self) -> str:
        return f"<mpx.Component {self._index} of {self._whole!r}>"


class _Table(Mapping[str, T]):
    """A mapping that computes a value when it is looked up."""

    def __init__(self, names: list[str], compute: Callable[[str], T]) -> None:
        self._names, self._compute = names, compute

    def __getitem__(self, name: str) -> T:
        name = "rho" if name == "eigenvalue" else name
        if name not in self._names:
            raise KeyError(name)
        return self._compute(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return repr(dict(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)
