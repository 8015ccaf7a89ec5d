"""Every kind of input gives the system that it stands for, or an error that says why not."""

import math
from decimal import Decimal
from fractions import Fraction

import mpx
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

INF = math.inf
ROWS = [[8, 8, 0], [0, 9, -INF], [8, 9, 10]]
EDGES = [(i, j, weight) for i, row in enumerate(ROWS) for j, weight in enumerate(row) if weight > -INF]


def sparse():
    rows, columns, weights = zip(*EDGES, strict=True)
    return sp.coo_array((weights, (rows, columns)))


def multigraph():
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from([*EDGES, (2, 2, 3)])
    return graph


@pytest.mark.parametrize(
    "data",
    [
        ROWS,
        ((8, "8", Decimal(0)), (0.0, Fraction(9), None), (np.int8(8), np.float32(9), "1e1")),
        np.array(ROWS),
        np.array(ROWS, dtype=np.float32),
        np.array(ROWS, dtype=">f8"),
        np.array(ROWS, dtype=object),
        np.asfortranarray(ROWS),
        np.ma.masked_equal([[8, 8, 0], [0, 9, -1], [8, 9, 10]], -1),
        sparse(),
        sp.csc_matrix(sparse()),
        pd.DataFrame(ROWS),
        pd.DataFrame(ROWS, index=list("abc"), columns=list("abc"))[list("cab")],
        pd.DataFrame(EDGES, columns=["From", "To", "Weight"]),
        nx.to_pandas_edgelist(multigraph()),
        multigraph(),
        mpx.Matrix(ROWS),
        "corpus/theorem-counterexample.json",
    ],
    ids=lambda data: type(data).__name__,
)
def test_each_container_gives_the_same_matrix(data):
    assert mpx.System(data).matrix == ROWS
    assert mpx.Matrix(data).tolist() == ROWS


@pytest.mark.parametrize("dtype", [np.int64, np.int32, np.uint8, ">i8"])
def test_arrays_of_integers_are_read_in_any_layout(dtype):
    array = np.arange(200 * 200).astype(dtype).reshape(200, 200)
    for view in (array, array.T, array[::2, ::-2], array[:3, :3]):
        assert mpx.System(view).matrix == mpx.System(view, min_plus=True).matrix == view.tolist()


def test_large_numbers_lose_no_digit():
    for array in (np.array([[2**63 - 1, -(2**63)], [2**40, 0]]), np.array([[2**64 - 1]], dtype=np.uint64)):
        assert mpx.System(array).matrix == array.tolist()
    assert mpx.System(pd.DataFrame({0: [2**60 + 1, 0], 1: [0.5, 1]})).matrix[0][0] == 2**60 + 1
    huge = Fraction(10**5000 + 1, 7)
    assert mpx.exact([[huge]]).cycle_time == [huge]


def test_a_float_is_its_shortest_decimal():
    for data in ([[0.3]], np.array([[0.3]]), np.array([[0.3]], dtype=np.float32), sp.csr_array(np.float32([[0.3]]))):
        assert mpx.exact(data).rho == Fraction(3, 10)
    with pytest.warns(mpx.Note, match="round") as caught:
        assert mpx.exact([[0.1 + 0.2]]).rho == Fraction("0.30000000000000004")
    assert caught[0].filename == __file__


def test_names_come_back_as_they_went_in():
    names = [("a", 1), 7, frozenset("x")]
    r = mpx.exact(nx.relabel_nodes(multigraph(), dict(enumerate(names))), vector={7: 0, names[2]: 0, names[0]: 0})
    assert (r.labels, r.components[0].nodes, r.to_dict()["components"][0]["nodes"]) == (names, names, names)
    assert r.components[0].critical.edges == [(names[2], names[2])]
    assert mpx.walk(r.system, 7, 0).heaviest.nodes == [7]
    table = pd.DataFrame([[1, 5], [5, 1]], index=[20, 10], columns=[20, 10])
    assert mpx.System(table, vector=pd.Series({10: 1, 20: 2})).vector == [2, 1]
    assert mpx.cycles(table).cycles[0].nodes == [20]


def test_min_plus_keeps_the_users_sign():
    r = mpx.exact([[2, 5], [3, INF]], min_plus=True, vector=[1, None])
    assert (r.rho, r.system.vector, r.system.matrix) == (2, [1, INF], [[2, 5], [3, INF]])
    assert mpx.simulate(r.system, 1).states == [[1, INF], [3, 4]]


def test_files_are_written_and_read_with_their_notes(tmp_path):
    system = mpx.System(ROWS, labels=list("abc"), vector=[1, "1/3", None])
    for name in ("a.json", "a.csv", "a.xlsx"):
        system.write(tmp_path / name)
        assert mpx.read(tmp_path / name) == [system]
    (tmp_path / "tokens.d").write_text("p x 1 1\na 1 1 6 2\n")
    with pytest.warns(mpx.Note, match="tokens.d.*timing"):
        assert mpx.exact(tmp_path / "tokens.d").rho == 6
    assert mpx.timing(tmp_path / "tokens.d").rho == 3
    (tmp_path / "two.json").write_text('{"matrix": [[1]]}\n{"matrix": [[2]]}')
    with pytest.raises(mpx.InputError, match="2 systems"):
        mpx.exact(tmp_path / "two.json")
    (tmp_path / "bad.json").write_text('{"matrix": [[1, 2]]}')
    with pytest.raises(mpx.InputError, match="bad.json: "):
        mpx.exact(tmp_path / "bad.json")


def test_what_is_dropped_or_guessed_is_a_warning():
    with pytest.warns(mpx.Note, match="mpx.timing"):
        mpx.exact(pd.DataFrame({"from": [1], "to": [1], "weight": [6], "tokens": [2]}))
    with pytest.warns(mpx.Note, match="token"):
        mpx.timing(pd.DataFrame({"from": [1], "to": [1], "weight": [6], "crew": [2]}))
    with pytest.warns(mpx.Note, match="undirected"):
        assert mpx.exact(nx.Graph([(1, 2, {"weight": 3})])).rho == 3


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: mpx.exact([[1, math.nan], [1, 1]]), mpx.InputError, r"\[0\]\[1\] is NaN.*None"),
        (lambda: mpx.exact(np.full((2, 2), np.nan)), mpx.InputError, "NaN"),
        (lambda: mpx.exact([[Decimal("NaN")]]), mpx.InputError, "NaN"),
        (lambda: mpx.exact(pd.DataFrame([[1, None], [1, 1]], dtype="Int64")), mpx.InputError, "fillna"),
        (lambda: mpx.exact([[INF]]), mpx.InputError, "min_plus"),
        (lambda: mpx.exact([[-INF]], min_plus=True), mpx.InputError, "None or inf"),
        (lambda: mpx.exact([["one"]]), mpx.InputError, "one"),
        (lambda: mpx.exact([[True]]), TypeError, "bool"),
        (lambda: mpx.exact([[1j]]), TypeError, "complex"),
        (lambda: mpx.exact([1, 2]), TypeError, r"row \[0\]"),
        (lambda: mpx.exact({"a": 1}), TypeError, "dict"),
        (lambda: mpx.exact(None), TypeError, "NoneType"),
        (lambda: mpx.exact([]), mpx.InputError, "empty"),
        (lambda: mpx.exact(np.zeros((0, 0), dtype=int)), mpx.InputError, "empty"),
        (lambda: mpx.exact(np.zeros((2, 3), dtype=int)), mpx.InputError, "2 × 3"),
        (lambda: mpx.exact(np.zeros((2, 2, 2))), TypeError, "ndarray"),
        (lambda: mpx.exact([[1, 2], [3]]), mpx.InputError, r"row \[1\] has 1"),
        (lambda: mpx.exact(pd.DataFrame([[1]], index=["a"], columns=["b"])), mpx.InputError, "same names"),
        (lambda: mpx.exact(nx.DiGraph([(1, 2)])), mpx.InputError, "weight"),
        (lambda: mpx.exact(nx.DiGraph()), mpx.InputError, "empty"),
        (lambda: mpx.exact("no such file.json"), FileNotFoundError, "no such file"),
        (lambda: mpx.exact([[1]], vector=[1, 2]), mpx.InputError, "2 entries"),
        (lambda: mpx.exact([[1]], vector={"a": 1}), mpx.InputError, "name"),
        (lambda: mpx.exact([[1]], claim="transient <= N +"), mpx.ClaimError, r"\^"),
        (lambda: mpx.exact([[1]], only="transent"), mpx.InputError, "transient"),
        (lambda: mpx.exact([[1]], budget=-1), mpx.InputError, "negative"),
        (lambda: mpx.exact([[1]], disturb=-1).worst_transient, mpx.InputError, "0 or more"),
        (lambda: mpx.exact(np.ones((12, 12)), method="cycles", budget=10).rho, mpx.BudgetError, "budget"),
        (lambda: mpx.timing([(1, 1, 5, -1)]), mpx.InputError, "tokens"),
        (lambda: mpx.timing([(1, 1, None)]), mpx.InputError, "no delay"),
        (lambda: mpx.search("ep <= N", 1000), mpx.TooLargeError, "at most"),
        (lambda: mpx.search("ep <= N", -1), mpx.InputError, "negative"),
        (lambda: mpx.search("ep <= N", 3, time=-1), mpx.InputError, "seconds"),
        (lambda: mpx.search("ep <= N", 3, budgit=1), TypeError, "budgit"),
        (lambda: mpx.gen("wieland", 3), mpx.InputError, "wielandt"),
        (lambda: mpx.gen("ring", -3), mpx.InputError, "negative"),
        (lambda: mpx.walk([[1]], 1, 1), mpx.InputError, "no node 1"),
        (lambda: mpx.Matrix([[1]]).star(), mpx.NoStarError, r"\[0, 0\]"),
        (lambda: mpx.Matrix([[1, 2]]) ** 2, mpx.InputError, "square"),
        (lambda: mpx.Matrix([[1]]) ** -1, mpx.InputError, "negative"),
        (lambda: mpx.Matrix([[1]]) @ [1, 2], mpx.InputError, "sizes"),
        (lambda: mpx.Matrix([[1]]) + mpx.Matrix([[1]], min_plus=True), mpx.InputError, "min-plus"),
        (lambda: mpx.Matrix([[1]]) @ 2, TypeError, "shifted"),
        (lambda: mpx.Matrix([[1]])[0, 1], IndexError, "range"),
        (lambda: mpx.Matrix.identity(10**6), mpx.TooLargeError, "too large"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, error, words):
    with pytest.raises(error, match=words):
        call()
