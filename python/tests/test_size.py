"""`mpx.size`."""

import json
import pathlib
import pickle
from fractions import Fraction

import mpx
import pandas
import pytest

EXAMPLES = pathlib.Path(__file__).parents[2] / "examples"


def test_the_front_of_a_railway():
    result = mpx.size(EXAMPLES / "railway-costs.csv")
    assert [(p.cost, p.rho) for p in result.front] == [(0, 56), (3, 52), (8, Fraction(104, 3)), (13, Fraction(101, 3))]
    assert result.complete and result.front[1].choice == [0, 0, 0, 0, 1, 0, 0, 0]
    assert result.bottleneck.events[0] == "Harbour" and not result.bottleneck.can_be_helped
    assert list(result.to_frame()["cost"]) == [0, 3, 8, 13]
    assert json.loads(result.report("json"))["front"][2]["rho"] == "104/3"
    assert pickle.loads(pickle.dumps(result)).front == result.front


def test_a_table_in_memory_has_its_costs():
    table = pandas.read_csv(EXAMPLES / "railway-costs.csv")
    assert mpx.size(table, target=40).front == mpx.size(EXAMPLES / "railway-costs.csv", target="40").front


def test_a_sized_model_is_saved(tmp_path):
    result = mpx.size(EXAMPLES / "player.xml")
    # A channel from the rate p to the rate c needs p + c - gcd(p, c), and the decoder works 2 * 40 in an iteration.
    assert result.front[0].choice == {"raw": 8, "samples": 3} and result.least_rho == 80
    for point in (0, -1):
        result.write(tmp_path / "sized.xml", point)
        assert mpx.timing(tmp_path / "sized.xml").rho == result.front[point].rho


def test_one_pallet_takes_the_sum_of_all_times():
    assert mpx.size(EXAMPLES / "workshop.csv", flow_shop=True, vary="pallets").front[0].rho == 86


def test_a_search_without_a_budget_gives_bounds():
    result = mpx.size([("a", "a", 12, 0)], vary="all", target=1, budget=0)
    assert not result.complete and result.front[0].lower_bound <= 12 <= result.front[0].cost


@pytest.mark.parametrize(("arguments", "words"), [({}, "nothing to vary"), ({"vary": "all"}, "no end"), ({"vary": "x"}, "`x`")])
def test_a_bad_question_is_refused(arguments, words):
    with pytest.raises(mpx.InputError, match=words):
        mpx.size([("a", "a", 12, 0)], **arguments)
