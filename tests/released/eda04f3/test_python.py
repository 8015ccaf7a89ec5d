"""The Python package of the release: its names and arguments, the answers of its calls, and what it pickled."""

import inspect
import json
import pathlib
import pickle
from fractions import Fraction

import mpx
import pytest

HERE = pathlib.Path(__file__).parent
A = [[8, 8, 0], [0, 9, None], [8, 9, 10]]
LINE = [("saw", "drill", 7, 0), ("drill", "saw", 2, 2), ("saw", "saw", 3)]


def parameters(function):
    return [[p.name, p.kind.name, repr(p.default)] for p in inspect.signature(function).parameters.values()]


@pytest.mark.parametrize("path, released", json.loads((HERE / "python.json").read_text()).items())
def test_every_name_is_there_and_takes_its_arguments(path, released):
    found = mpx
    for name in path.split("."):
        found = getattr(found, name)
    if released is None:
        return
    now = parameters(found)
    by_place = [parameter for parameter in released if parameter[1].startswith("POSITIONAL")]
    # What was required may have gained a default.
    for (*own, default), (*then, old_default) in zip(now[: len(by_place)], by_place, strict=True):
        assert own == then and old_default in (default, repr(inspect.Parameter.empty))
    assert all(parameter in now for parameter in released if parameter[1] == "KEYWORD_ONLY")
    assert {kind for _, kind, _ in released if kind.startswith("VAR")} <= {kind for _, kind, _ in now}
    required = [p for p in now if p[2] == repr(inspect.Parameter.empty) and not p[1].startswith("VAR")]
    assert all(parameter in released for parameter in required)


def test_errors_keep_their_bases():
    assert all(issubclass(kind, mpx.Error) for kind in (mpx.BudgetError, mpx.TooLargeError, mpx.InputError))
    assert all(issubclass(kind, mpx.InputError) for kind in (mpx.ClaimError, mpx.NoStarError))
    assert issubclass(mpx.InputError, ValueError) and issubclass(mpx.Note, UserWarning)


def test_exact():
    r = mpx.exact(A, claim="transient <= 5", disturb=0)
    assert (r.rho, r.transient, r.period, r.worst_transient, r.irreducible, r.nodes) == (10, 20, 1, 20, True, 3)
    assert (type(r.rho), type(r.transient), r.cycle_time, r.eigenvector) == (Fraction, int, [10] * 3, [-10, -20, 0])
    component = r.components[0]
    verdict = component.claims["explorative"]
    assert (verdict.lhs, verdict.rhs, verdict.ratio, verdict.status) == (20, 19, Fraction(20, 19), "violated")
    assert (component.nodes, component.critical.nodes, component.values["B_e"]) == ([0, 1, 2], [2], 19)
    assert component.claims["transient <= 5"].status == "violated"
    assert json.loads(r.report("json"))["transient"] == "20" and r.to_dict()["transient"] == 20
    assert len(mpx.report([r, r], "csv").splitlines()) == 3


def test_a_csr_expansion_reads_as_lists():
    csr = mpx.exact(A).components[0].csr()
    no = float("-inf")
    assert csr.S == [[no, no, no], [no, no, no], [no, no, 0]]
    assert (csr.B[0], csr.B[1][1], len(csr.B), [row[2] for row in csr.C]) == ([-2, -2, no], -1, 3, [-10, -20, 0])
    assert (csr.X, csr.T2, csr.to_dict()["S"][2]) == ([2], 21, [no, no, 0])


def test_timing():
    line = mpx.timing(LINE)
    assert (line.events, line.deadlock, line.rho, line.throughput) == (2, None, Fraction(9, 2), Fraction(2, 9))
    cycle = line.bottleneck
    assert (cycle.events, cycle.arcs, cycle.delay, cycle.tokens) == (["saw", "drill"], [0, 1], 9, 2)
    assert (line.slack, line.period, line.times(1)) == ([0, 0, Fraction(3, 2)], 2, [[0, 0], [3, 10]])
    assert list(line.to_frame().index) == ["saw", "drill"] and {"cycle_time", "transient"} <= set(line.to_frame())
    assert mpx.exact(line.first_order()).rho == line.to_dict()["rho"] == line.rho
    assert mpx.timing([(0, 1, 1, 0), (1, 0, 1, 0)]).deadlock == [0, 1]
    assert mpx.timing(HERE / "samples/event-graph-1.json", transpose=True).rho == Fraction(7, 2)
    assert mpx.check(line).status == mpx.check(A, route="certificate").status == "confirmed"


def test_matrices_and_the_other_commands():
    m = mpx.Matrix([[0, -1], [-2, None]])
    assert (m @ m).tolist() == (m**2).tolist() == [[0, -1], [-2, -3]]
    assert m.star().tolist() == [[0, -1], [-2, 0]] and m.T.shape == (2, 2)
    assert mpx.simulate(A, 1).states == [[0, 0, 0], [8, 9, 10]]
    assert len(mpx.cycles(A).cycles) == 6
    assert mpx.exact(mpx.gen("wielandt", 5)).components[0].values["ep"] == 17


def test_searches():
    found = mpx.search("ep <= 2*N", 4, budget=20_000, seed=1, threads=1, progress=False)
    assert (found.verdict, found.n, found.best.lhs, found.best.instance.nodes) == ("violated", 4, 10, 4)
    assert mpx.merge([HERE / "samples/search-result-1.json"])[0].best.lhs == 10
    covered = mpx.search("cd <= N", 2, engine="exhaustive", weights=(0, 1), assume="N > 1", horizon=5, time=60.0)
    assert covered.verdict == "none-exists"
    assert mpx.sweep("N*N <= 0", 2, 6, budget=50).guesses[0].predicted == 49


def test_pickled_results_still_load():
    system, exact, line, matrix, found = pickle.loads((HERE / "samples/results.pickle").read_bytes())
    assert (system.nodes, mpx.exact(system).components[0].values["ep"]) == (5, 17)
    assert (exact.transient, exact.components[0].values["B_e"]) == (20, 19)
    assert (line.rho, line.bottleneck.events, line.slack[2]) == (Fraction(9, 2), ["saw", "drill"], Fraction(3, 2))
    assert (matrix.tolist(), found.best.lhs, found.best.instance.nodes) == ([[0, -1], [-2, -3]], 10, 4)
