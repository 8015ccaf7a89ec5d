"""Exact rates, transients and bounds of max-plus linear systems x(n+1) = A ⊗ x(n).

Counts are ``int`` and weights ``Fraction``. Names are those of the command's JSON, and nodes are indices from 0 unless
they were given names.

>>> import mpx
>>> r = mpx.exact([[8, 8, 0], [0, 9, None], [8, 9, 10]])
>>> r.transient, r.components[0].claims["explorative"].ratio
(20, Fraction(20, 19))
"""

from ._basics import BudgetError, ClaimError, Error, InputError, Interval, NoStarError, Note, TooLargeError
from ._commands import check, claims, coq_proof, cycles, reversal, simulate, walk
from ._core import __version__ as __version__
from ._exact import Component, Exact, exact, report
from ._least_ratio import LeastRatio
from ._matrix import Matrix
from ._results import Result, Verdict
from ._search import Search, audit, merge, search, sweep
from ._size import Front, Point, size
from ._system import System, gen, gen_graph, read
from ._timetable import Timetable, timetable
from ._timing import Timing, timing

__all__ = [
    "BudgetError",
    "ClaimError",
    "Component",
    "Error",
    "Exact",
    "Front",
    "InputError",
    "Interval",
    "LeastRatio",
    "Matrix",
    "NoStarError",
    "Note",
    "Point",
    "Result",
    "Search",
    "System",
    "Timetable",
    "Timing",
    "TooLargeError",
    "Verdict",
    "audit",
    "check",
    "claims",
    "coq_proof",
    "cycles",
    "exact",
    "gen",
    "gen_graph",
    "merge",
    "read",
    "report",
    "reversal",
    "search",
    "simulate",
    "size",
    "sweep",
    "timetable",
    "timing",
    "walk",
]
