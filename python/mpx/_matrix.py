"""Dense matrices over the max-plus or the min-plus semiring."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterator
from typing import Any, SupportsIndex, TypeAlias, overload

from . import _core, _inputs, _tables
from ._basics import Number
from ._results import frame
from ._running import run
from ._system import System

#: A product of matrices with up to this many entries is over before a thread could start.
SMALL = 400

Operation: TypeAlias = Callable[[_core.Job, _core.Matrix], _core.Matrix]


class Matrix:
    """A matrix with exact entries, of any shape. ``A + B`` is A ⊕ B, ``A @ B`` is A ⊗ B, and ``A ** k`` a power.

    `rows` is anything that `System` takes. Rows and columns are indices from 0.

    >>> A = Matrix([[0, -10], [-10, -1]])
    >>> (A ** 10**20)[1, 1]
    Fraction(-20, 1)
    >>> A @ [0, "1/2"]
    [Fraction(0, 1), Fraction(-1, 2)]
    >>> A + A @ A
    Matrix([[0, -10], [-10, -1]])
    """

    __slots__ = ("_core",)
    _core: _core.Matrix
    # Makes NumPy leave ``array @ matrix`` to this class.
    __array_ufunc__ = None

    def __init__(self, rows: Any, *, min_plus: bool = False) -> None:
        if isinstance(rows, Matrix) and (rows._core.min_plus or not min_plus):
            self._core = rows._core
        elif isinstance(rows, System | Matrix | str | os.PathLike) or _is_graph(rows):
            self._core = _core.Matrix.of(System(rows, min_plus=min_plus)._core)
        elif _inputs.is_sparse(rows):
            self._core = _core.Matrix.from_entries(_inputs.stored_entries(rows), rows.shape, min_plus)
        elif _inputs.is_a(rows, "pandas", "DataFrame"):
            self._core = _core.Matrix(_inputs.table_rows(rows)[0], min_plus)
        else:
            self._core = _core.Matrix(_inputs.entries(rows), min_plus)

    @staticmethod
    def identity(size: int, *, min_plus: bool = False) -> Matrix:
        """The unit of ⊗."""
        return _wrap(_core.Matrix.from_entries(((node, node, 0) for node in range(size)), (size, size), min_plus))

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._core.shape

    @property
    def T(self) -> Matrix:
        """The transpose."""
        return _wrap(self._core.transposed())

    @overload
    def __getitem__(self, place: tuple[SupportsIndex, SupportsIndex]) -> Number: ...
    @overload
    def __getitem__(self, place: SupportsIndex) -> list[Number]: ...
    @overload
    def __getitem__(self, place: slice) -> list[list[Number]]: ...
    def __getitem__(self, place: Any) -> Any:
        """An entry as ``A[i, j]``. Otherwise a matrix reads as the list of its rows."""
        if isinstance(place, slice):
            return [self._core.row(row) for row in range(len(self))[place]]
        if not isinstance(place, tuple):
            return self._core.row(range(len(self))[operator.index(place)])
        if len(place) != 2:
            raise TypeError("an entry is A[row, column], and a row A[row]")
        row, column = (range(size)[operator.index(index)] for size, index in zip(self.shape, place, strict=True))
        return self._core.entry(row, column)

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[list[Number]]:
        return map(self._core.row, range(len(self)))

    def __le__(self, other: Matrix) -> bool:
        """Whether each entry is at most that of `other`, as numbers in either semiring.

        >>> Matrix([[0, None]]) <= Matrix([[0, -5]]), Matrix([[0, 1]]) >= Matrix([[1, 0]])
        (True, False)
        """
        if not isinstance(other, Matrix):
            return NotImplemented
        return self + other == (self if self._core.min_plus else other)

    def __add__(self, other: Matrix) -> Matrix:
        return self._with(other, lambda _, right: self._core.oplus(right)) if isinstance(other, Matrix) else NotImplemented

    @overload
    def __matmul__(self, other: Matrix) -> Matrix: ...
    @overload
    def __matmul__(self, other: Any) -> Any: ...
    def __matmul__(self, other: Any) -> Any:
        """The product with a matrix; or with a vector, which gives a list."""
        if isinstance(other, Matrix):
            return self._with(other, self._core.otimes)
        if _is_vector(other):
            return (self @ self._like([_inputs.entries(other)]).T).T.tolist()[0]
        return self @ self._like(other)

    def __rmatmul__(self, other: Any) -> Any:
        return self.T @ other if _is_vector(other) else self._like(other) @ self

    def __pow__(self, exponent: SupportsIndex) -> Matrix:
        job, count = _core.Job(), operator.index(exponent)
        return _wrap(run(job, lambda: self._core.power(job, count)))

    def star(self) -> Matrix:
        """The Kleene star I ⊕ A ⊕ A² ⊕ …. If a cycle rules it out, `NoStarError` names it.

        >>> Matrix([[3, 7], [2, 4]]).shifted("-9/2").star()
        Matrix([[0, '5/2'], ['-5/2', 0]])
        """
        job = _core.Job()
        return _wrap(run(job, lambda: self._core.star(job)))

    def shifted(self, amount: Any) -> Matrix:
        """λ ⊗ A: `amount` added to every entry."""
        return _wrap(self._core.shifted(amount))

    def subsolution(self, b: Any) -> list[Number]:
        """The greatest x with A ⊗ x ≤ b; for min-plus, the least with A ⊗ x ≥ b. If A ⊗ x = b can be solved, x solves it.

        >>> Matrix([[2, 3], [4, 1], [0, 0]]).subsolution([6, 7, 9])
        [Fraction(3, 1), Fraction(3, 1)]
        """
        return self._core.subsolution(_inputs.entries(b))

    def tolist(self) -> list[list[Number]]:
        """The rows, with an infinity where there is no edge."""
        return self._core.rows()

    def to_frame(self) -> Any:
        """The rows as a pandas DataFrame."""
        return frame(self.tolist())

    def _like(self, rows: Any) -> Matrix:
        return Matrix(rows, min_plus=self._core.min_plus)

    def _with(self, other: Matrix, operation: Operation) -> Matrix:
        job = _core.Job()
        if max(rows * columns for rows, columns in (self.shape, other.shape)) <= SMALL:
            return _wrap(operation(job, other._core))
        return _wrap(run(job, lambda: operation(job, other._core)))

    def __eq__(self, other: object) -> bool:
        return self._core.equals(other._core) if isinstance(other, Matrix) else isinstance(other, list) and self.tolist() == other

    def __repr__(self) -> str:
        semiring = ", min_plus=True" if self._core.min_plus else ""
        if self.shape[0] * self.shape[1] > SMALL:
            return f"<mpx.Matrix: {self.shape[0]} × {self.shape[1]}{semiring}>"
        rows = [
            [None if isinstance(x, float) else int(x) if x.denominator == 1 else str(x) for x in row] for row in self.tolist()
        ]
        return f"Matrix({rows}{semiring})"


def _wrap(core: _core.Matrix) -> Matrix:
    matrix = Matrix.__new__(Matrix)
    matrix._core = core
    return matrix


def _is_graph(data: Any) -> bool:
    return _inputs.is_a(data, "networkx", "Graph") or _tables.end_columns(data, {}) is not None


def _is_vector(data: Any) -> bool:
    if hasattr(data, "ndim"):
        return bool(data.ndim == 1)
    if not hasattr(data, "__len__"):
        raise TypeError(f"a Matrix is multiplied by a matrix or a vector, not by {type(data).__name__}; shifted() adds a number")
    return all(isinstance(entry, str) or not hasattr(entry, "__len__") for entry in data)
