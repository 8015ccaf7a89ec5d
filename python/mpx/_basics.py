"""The exceptions, the warning and the interval: what the compiled module needs from Python."""

from __future__ import annotations

import sys
import warnings
from dataclasses import dataclass
from fractions import Fraction
from types import FrameType
from typing import NoReturn, TypeAlias

#: A count is an ``int`` and a weight a ``Fraction``. The only floats are the two infinities.
Number: TypeAlias = int | Fraction | float


class Error(Exception):
    """The base of the exceptions of mpx."""


class InputError(Error, ValueError):
    """A matrix, a graph, a file or an argument is not valid."""


class ClaimError(InputError):
    """A claim or its condition cannot be parsed."""


class NoStarError(InputError):
    """The Kleene star does not exist. The message names a cycle that rules it out."""


class TooLargeError(Error):
    """The input, or a table that the answer needs, is past a stated limit."""


class BudgetError(Error):
    """The answer needs more work than the budget allows, and has no form as an interval."""


class Note(UserWarning):
    """Something that was guessed, dropped or cut short."""


def warn(text: str) -> None:
    """Issues a `Note` at the line that called into mpx."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("mpx."):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, Note, stacklevel=level)


@dataclass(frozen=True)
class Interval:
    """A value that the budget did not settle, proven to lie from `min` to `max`.

    It has no arithmetic, order or truth value, so that it cannot pass for a number.

    >>> 7 in Interval(3, 10)
    True
    >>> Interval(3, 10) <= 20
    Traceback (most recent call last):
    TypeError: '<=' not supported between instances of 'Interval' and 'int'
    """

    min: Number
    max: Number

    def __contains__(self, number: Number) -> bool:
        return self.min <= number <= self.max

    def __bool__(self) -> NoReturn:
        raise TypeError("an interval has no truth value: use its min and max, or raise the budget")


#: Exact, or a proven interval, or ``None`` where the quantity has no value or nothing is known.
Value: TypeAlias = Number | Interval | None
