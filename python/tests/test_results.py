"""The values, against the corpus and against plain stepping, and the forms that they take."""

import json
import math
import pickle
import random
from fractions import Fraction

import mpx
import numpy as np
import pytest

INF = math.inf
ROWS = [[8, 8, 0], [0, 9, None], [8, 9, 10]]
LINE = [("saw", "drill", 7, 0), ("drill", "saw", 2, 2), ("saw", "saw", 3)]


def product(a, b, best=max):
    return [[best(x + y for x, y in zip(row, column, strict=True)) for column in zip(*b, strict=True)] for row in a]


def test_the_corpus_gives_what_it_expects(root):
    compared = 0
    for path in sorted(root.glob("corpus/smallest-*.json")):
        expect, component = json.loads(path.read_text())["expect"], mpx.exact(path).components[0]
        for name, value in expect["values"].items():
            assert str(component.values[name]) == value, (path, name)
            compared += 1
    assert compared > 100


def test_transients_agree_with_plain_stepping():
    rng = np.random.default_rng(1)
    for array in rng.integers(0, 9, (50, 4, 4)):
        r, states = mpx.exact(array), [np.zeros(4, dtype=int)]
        for _ in range(300):
            states.append((array + states[-1]).max(axis=1))
        late = [n for n in range(250) if (states[n + r.period] != states[n] + r.period * r.rho).any()]
        assert r.transient == max(late, default=-1) + 1


def test_counts_are_ints_and_weights_fractions():
    r = mpx.exact(ROWS, claim="rho <= 11", disturb=5)
    part = r.components[0]
    assert r.eigenvalue == part.values["eigenvalue"] == 10
    counts = [r.transient, r.period, r.worst_transient, *r.node_transients, part.values["ep"], part.claims["explorative"].lhs]
    weights = [r.rho, *r.cycle_time, *r.eigenvector, *r.worst_start, part.values["B_e"], part.claims["rho <= 11"].lhs]
    assert {type(count) for count in counts} == {int} and {type(weight) for weight in weights} == {Fraction}
    # Raising node 1 by 5 raises node 2 by 4, so node 1 stays on its loop for one more step.
    assert (r.worst_transient, r.worst_start) == (21, [0, 5, 0])
    assert (part.critical.nodes, mpx.exact([[None]]).rho, mpx.exact([[0]]).components[0].values["f"]) == ([2], -INF, INF)


def test_the_whole_system_is_not_its_components():
    r = mpx.exact([[0, -(10**30)], [None, 1]])
    assert (r.irreducible, r.transient, r.node_transients) == (False, 10**30 + 1, [10**30 + 1, 0])
    assert [(part.nodes, part.values["transient"]) for part in r.components] == [([0], 0), ([1], 0)]


def test_an_interval_does_not_pass_for_a_number():
    value = mpx.exact([[0, -1000], [-1000, -1]], budget=1).components[0].values["matrix_transient"]
    assert isinstance(value, mpx.Interval) and 2000 in value and value != 2000
    for use in (int, float, bool, lambda x: x + 1, lambda x: x < 1):
        with pytest.raises(TypeError):
            use(value)


def test_timing_names_the_bottleneck_or_the_deadlock():
    line = mpx.timing(LINE, disturb=1)
    assert (line.rho, line.throughput, line.slack, line.deadlock) == (
        Fraction(9, 2),
        Fraction(2, 9),
        [0, 0, Fraction(3, 2)],
        None,
    )
    assert line.bottleneck.to_dict() == {"events": ["saw", "drill"], "arcs": [0, 1], "delay": 9, "tokens": 2}
    assert line.times(3) == [[0, 0], [3, 10], [6, 13], [12, 19]]
    assert (line.period, line.transient, line.worst_transient) == (2, 1, 1)
    assert mpx.exact(line.first_order()).rho == line.rho
    assert mpx.check(line).status == "confirmed"
    stuck = mpx.timing([(0, 1, 1, 0), (1, 0, 1, 0)], disturb=1)
    assert (sorted(stuck.deadlock), stuck.rho, stuck.bottleneck, stuck.worst_transient) == ([0, 1], None, None, None)


def test_a_witness_can_be_judged_again_and_shards_merge():
    found = mpx.search("explorative", 3, budget=10_000)
    assert found.verdict == "violated"
    assert mpx.exact(found.best.instance).components[0].claims["explorative"].ratio == found.best.ratio > 1
    shards = [mpx.search("ep <= 2*N", 3, engine="exhaustive", weights=(0, 0), shard=f"{k}/2") for k in (1, 2)]
    (whole,) = mpx.merge(shards)
    assert (whole.verdict, whole.best.lhs) == ("none-exists", 5)
    assert [outcome.claim for outcome in mpx.audit(1, engine="exhaustive", weights=(0, 0))] == [
        claim.id for claim in mpx.claims().claims
    ]


def test_queries_can_be_saved(tmp_path):
    assert mpx.check(ROWS, emit_smt=tmp_path / "check").status == "confirmed"
    assert mpx.search("ep <= 2*N", 2, engine="smt", emit_smt=tmp_path / "search").verdict == "none-exists"
    assert mpx.search("rho <= spread", 1, engine="smt", timeout=60, emit_smt=tmp_path / "search").verdict == "violated"
    for folder in ("check", "search"):
        assert "(check-sat" in min((tmp_path / folder).glob("*.smt2")).read_text()


def test_the_cross_check_takes_both_routes():
    for route in ("solver", "certificate"):
        assert mpx.check(mpx.exact(ROWS), route=route).status == "confirmed"
    assert "Qed." in mpx.coq_proof([[3, 7], [2, 4]])


def test_a_csr_expansion_gives_the_powers():
    csr = mpx.exact(ROWS).components[0].csr()
    a, (c, s, r, b) = mpx.Matrix(ROWS).shifted(-10), (csr[name] for name in "CSRB")
    assert csr.X == [2] and a**csr.T1 == c @ s**csr.T1 @ r + b**csr.T1
    assert [b**n <= c @ s**n @ r for n in (csr.T2 - 1, csr.T2)] == [False, True]
    entry = csr.deciding_entries.T2
    assert (entry.power, entry.B) == (csr.T2 - 1, (b**entry.power)[entry.row, entry.column]) and entry.B > entry.CSR


def test_matrices_are_ordered_entry_by_entry_in_both_semirings():
    for min_plus in (False, True):
        low, high, other = (mpx.Matrix([row], min_plus=min_plus) for row in ([0, 1], [0, 2], [1, 0]))
        assert (low <= high, high >= low, high <= low, low <= other, other <= low) == (True, True, False, False, False)
    with pytest.raises(mpx.InputError):
        _ = mpx.Matrix([[0, 1]]) <= mpx.Matrix([[0]])
    assert mpx.exact([[1, 2], [2, 3]], min_plus=True).components[0].csr().B == mpx.Matrix([[None] * 2, [None, 2]], min_plus=True)


def test_the_rules_are_those_of_the_command(tmp_path, command):
    part = mpx.exact(ROWS).components[0]
    assert part.csr("CT") == part.csr("cycle_threshold") and mpx.gen("Primes", 5) == mpx.gen("prime-cycles", 5)
    both = mpx.exact(ROWS, claim="explorative", assume=["N > 1", "N > 3"])
    flags = "--claim", "explorative", "--assume", "N > 1", "--assume", "N > 3", "--method", "auto", "--json"
    printed = json.loads(command("exact", "-", *flags, text=json.dumps(ROWS)).stdout)
    assert printed["components"] == json.loads(both.report("json"))["components"]
    # The budget of a check is that of its certificates, and leaves the engine's values exact.
    starved = mpx.check([[0, -1000], [None, 1]], route="certificate", budget=1)
    assert (starved.status, starved.checks["transient"].value) == ("not-checked", 1001)
    with pytest.warns(mpx.Note, match="ignored"):
        mpx.check(ROWS, route="certificate", solver="cvc5")
    mpx.gen("ring", 2).write(tmp_path / "plain")
    assert json.loads((tmp_path / "plain").read_text())["name"] == "ring-2"
    assert "b: 1" in str(mpx.reversal([("a", "a"), ("a", "b")]))


def test_a_claim_is_judged_on_a_reducible_whole():
    verdict = mpx.exact([[0, -1000], [None, 1]], claim="transient <= 5").claims["transient <= 5"]
    assert (verdict.lhs, type(verdict.lhs), verdict.status) == (1001, int, "violated")
    assert mpx.exact(ROWS, claim="transient <= 5").claims == {}


@pytest.mark.parametrize(("min_plus", "best", "none"), [(False, max, -INF), (True, min, INF)])
def test_matrices_agree_with_the_definitions(min_plus, best, none):
    rng = random.Random(2)

    def table(rows, columns):
        return [[rng.choice([none, *range(-5, 5), Fraction(1, 3)]) for _ in range(columns)] for _ in range(rows)]

    for rows, inner, columns in [(1, 1, 1), (2, 3, 4), (5, 1, 2), (30, 25, 2)]:
        a, other, b, (x,), (y,) = table(rows, inner), table(rows, inner), table(inner, columns), table(1, inner), table(1, rows)
        matrix = mpx.Matrix(a, min_plus=min_plus)
        assert (matrix @ b).tolist() == (np.array(a) @ mpx.Matrix(b, min_plus=min_plus)).tolist() == product(a, b, best)
        assert (matrix + mpx.Matrix(other, min_plus=min_plus)).tolist() == [
            list(map(best, *pair)) for pair in zip(a, other, strict=True)
        ]
        image = matrix @ x
        assert image == [entry for (entry,) in product(a, [[entry] for entry in x], best)]
        assert y @ matrix == product([y], a, best)[0]
        # x solves A ⊗ x = image, so the extreme solution does too, and lies beyond x.
        solution = matrix.subsolution(image)
        assert list(map(best, solution, x)) == solution
        assert matrix @ [none if entry == -none else entry for entry in solution] == image


@pytest.mark.parametrize(
    "make",
    [
        lambda: mpx.exact(mpx.System(ROWS, labels=[(1,), 2, "c"], vector=[1, None, "1/2"]), claim="N <= 2"),
        lambda: mpx.exact("corpus/min-plus.json"),
        lambda: mpx.exact(ROWS, starts=[[0, -1, -1], [-1, 0, -1], [-1, -1, 0]]),
        lambda: mpx.timing(LINE, vector={"saw": 1, "drill": 0}),
        lambda: mpx.search("ep <= 2*N", 3, budget=1000),
        lambda: mpx.sweep("ep <= 2*N", 2, 3, budget=1000),
        lambda: mpx.simulate(ROWS),
        lambda: mpx.cycles(ROWS),
        lambda: mpx.walk(ROWS, 1, 10**30),
        lambda: mpx.reversal([(0, 0), (0, 1)]),
        lambda: mpx.check(ROWS, route="certificate"),
    ],
)
def test_results_pickle_and_become_dicts_tables_and_pages(make):
    result = make()
    copy = pickle.loads(pickle.dumps(result))
    assert copy.to_dict() == result.to_dict() and str(copy) == str(result)
    assert pickle.loads(pickle.dumps(result)).to_frame().equals(result.to_frame()) and len(result.to_frame()) > 0
    assert result._repr_html_().startswith(("<style>", "<pre>"))


def test_parts_pickle_too():
    part, matrix = mpx.exact(ROWS).components[0], mpx.Matrix([[1, None, "1/3"]], min_plus=True)
    assert pickle.loads(pickle.dumps(part)).values["transient"] == 20
    assert pickle.loads(pickle.dumps([matrix, part.claims["explorative"]])) == [matrix, part.claims["explorative"]]


def test_a_page_styles_nothing_but_itself():
    page = mpx.exact(ROWS)._repr_html_()
    rules = [line for line in page[: page.index("</style>")].splitlines() if "{" in line]
    assert "<svg" in page and "<body" not in page and rules and all(".mpx" in rule for rule in rules)


def test_reports_are_those_of_the_command(command):
    text = json.dumps({"name": "example", "matrix": ROWS})
    r = mpx.exact(mpx.System(ROWS, name="example"))
    assert json.loads(command("exact", "-", "--json", text=text).stdout) == json.loads(r.report("json")) | {"file": "-"}
    assert command("exact", "-", "--dot", text=text).stdout == r.report("dot")
    refused = command("exact", "-", text="[[1, 2]]")
    assert refused.returncode == 2 and "standard input" in refused.stderr


def test_many_systems_give_one_table():
    lines = mpx.report([ROWS, mpx.System([[0, -1000], [None, 1]], name="late")]).splitlines()
    assert any("#1" in line and " 20 " in line for line in lines)
    assert any(line.lstrip().startswith("late") and " 1001 " in line for line in lines)
    with pytest.raises(mpx.Error, match="same selection"):
        mpx.report([mpx.exact(ROWS), mpx.exact(ROWS, only="rho")])


def test_a_generated_graph_is_that_of_the_command(command):
    graph = json.loads(command("gen", "reversal-tree", "--n", "9", "--seed", "3", "--graph").stdout)
    assert [[tail + 1, head + 1] for tail, head in mpx.gen_graph("reversal-tree", 9, seed=3)] == graph["edges"]
    with pytest.raises(mpx.InputError, match="no Full Reversal family"):
        mpx.gen_graph("wielandt", 4)


def test_what_the_command_refuses_as_pointless_stays_allowed():
    assert mpx.search("ep <= 2*N", 4, time=0).ended == "time"
    assert "worst_transient" not in mpx.exact(ROWS, only="worst_transient").to_dict()
    with pytest.warns(mpx.Note, match="ignored"):
        assert mpx.search("ep <= 2*N", 3, budget=100, timeout=5).evaluated == 100
