"""Searches within a class, from Python's own containers."""

import math
from fractions import Fraction

import mpx
import networkx
import numpy
import pytest


@pytest.mark.parametrize(
    "pattern",
    [[[0.5, "*"], ["?", None]], ["1/2 *", "? -inf"], numpy.array([[Fraction(1, 2), "*"], ["?", -math.inf]], dtype=object)],
)
def test_a_pattern_gives_the_size(pattern):
    found = mpx.search(maximize="w_max", pattern=pattern, engine="exhaustive", weights=(0, 3))
    assert (found.n, found.best.lhs, found.complete) == (2, 3, True)
    assert found.best.instance.matrix[0][0] == Fraction(1, 2)
    assert "maximum on 2 nodes: 3" in str(found)


def test_a_pattern_without_an_irreducible_matrix_is_refused():
    with pytest.raises(mpx.InputError, match="no irreducible matrix"):
        mpx.search("soto", pattern=[["*", "*"], [None, "*"]])


def test_graphs_in_memory():
    ring, path = networkx.cycle_graph(3, networkx.DiGraph), [("a", "b"), ("b", "c")]
    system = mpx.System([[None, 0, None], [None, None, 0], [0, None, None]])
    for graphs in ([ring, path], iter([system, path]), ["&BP_", "&BP?"]):
        found = mpx.search(maximize="edges", graphs=graphs, engine="exhaustive")
        assert (found.best.lhs, found.graphs, found.skipped) == (6, 1, 1)


def test_the_factors_give_the_matrix():
    best = mpx.search(maximize="matrix_transient", n=3, rank=2, weights=(0, 3), budget=200).best
    assert (mpx.Matrix(best.factors.left) @ mpx.Matrix(best.factors.right)) == mpx.Matrix(best.instance.matrix)


def test_symmetric_from_a_start():
    found = mpx.search(maximize="transient", start=[[0, -1000], [-1000, -1]], symmetric=True, budget=50)
    matrix = found.best.instance.matrix
    assert found.best.lhs >= 1000 and isinstance(found.best.lhs, int) and matrix[0][1] == matrix[1][0]


def test_a_sweep_shows_its_witnesses():
    found = mpx.sweep(maximize="girth", first=2, last=5, budget=300, witnesses=True)
    assert (found.guesses[0].formula, found.guesses[0].next) == ("N", 6)
    assert "n = 5: value 5" in str(found)


def test_the_rules_are_those_of_the_command():
    with pytest.raises(mpx.InputError, match="number of nodes"):
        mpx.search("soto")
    with pytest.raises(mpx.InputError, match="either a claim"):
        mpx.search("soto", 2, maximize="N")
