"""Flow shops, dataflow graphs, next cycles and least ratios."""

import math
import pathlib
import pickle
from fractions import Fraction

import mpx
import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::mpx.Note")

EXAMPLES = pathlib.Path(__file__).parents[2] / "examples"
#: The leg is done at 3 + 6, and the top is then drilled for 2.
TIMES = [[3, 6], [5, 2]]


@pytest.mark.parametrize(
    ("times", "first"),
    [
        (TIMES, "J1@M1"),
        (np.array(TIMES), "J1@M1"),
        (pd.DataFrame(TIMES), "J1@M1"),
        (pd.DataFrame(TIMES, index=[7, 8], columns=[10, 20]), "7@10"),
        (pd.DataFrame(TIMES, index=["leg", "top"], columns=["saw", "drill"]), "leg@saw"),
        (pd.DataFrame({"job": ["leg", "top"], "saw": [3, 5], "drill": [6, 2]}, index=[4, 9]), "leg@saw"),
    ],
)
def test_a_shop_comes_in_any_container(times, first):
    shop = mpx.timing(times, flow_shop=True)
    assert (shop.labels[0], shop.rho, shop.makespan, list(shop.utilisation.values())) == (first, 8, 11, [1, 1])


def test_an_empty_cell_skips_a_machine_and_rows_may_be_machines():
    assert mpx.timing(pd.DataFrame([[3, None], [5, 2]]), flow_shop=True).makespan == 10
    assert mpx.timing(np.array(TIMES).T, flow_shop=True, transpose=True).makespan == 11


def test_pallets_and_buffers_bound_a_shop():
    alone = mpx.timing(TIMES, flow_shop=True, pallets=1)
    assert (alone.rho, alone.utilisation, alone.bottleneck.pallets) == (16, {"M1": Fraction(1, 2), "M2": Fraction(1, 2)}, True)
    assert [mpx.timing(TIMES, flow_shop=True, buffer=buffer).rho for buffer in (0, {"M1": 0}, None)] == [9, 9, 8]
    assert mpx.check(alone).status == "confirmed"
    for options, words in [({"pallets": -1}, "pallets"), ({"buffer": {"M3": 1}}, "no machine"), ({"buffer": 1.5}, "whole")]:
        with pytest.raises(mpx.InputError, match=words):
            mpx.timing(TIMES, flow_shop=True, **options)


def test_buffers_bound_a_dataflow_graph():
    # Four blocks take 12. With room for only four, the parser's 10 come on top.
    path = EXAMPLES / "decoder.xml"
    assert [mpx.timing(path, **options).rho for options in ({}, {"file_buffers": True}, {"buffer": 8})] == [12, 22, 12]
    assert mpx.timing(path, buffer={"blocks": 4}).bottleneck.buffers == ["blocks"]


def test_a_pickle_keeps_the_model_and_the_unit():
    shop = pickle.loads(pickle.dumps(mpx.timing([["3 min", "6 min"], ["5 min", "2 min"]], flow_shop=True, pallets=1)))
    assert (shop.makespan, shop.times(1)[1][0]) == (16, 0) and "16 min" in str(shop)
    graph = pickle.loads(pickle.dumps(mpx.timing(EXAMPLES / "decoder.xml", file_buffers=True)))
    assert graph.bottleneck.actors == ["parse", "decode"]
    assert pickle.loads(pickle.dumps(mpx.timing([("a", "a", 2)], vector=[5]))).times(1) == [[5], [7]]


def test_the_next_cycles_and_the_least_ratio_are_those_of_the_railway():
    path = EXAMPLES / "railway.csv"
    assert [(cycle.delay, cycle.slack) for cycle in mpx.timing(path).next_cycles] == [(104, 8), (101, 11)]
    least = mpx.timing(path, min_plus=True)
    assert (least.rho, least.bottleneck.tokens, mpx.check(least).status) == (Fraction(101, 2), 2, "confirmed")
    assert mpx.timing([("a", "b", 3)], min_plus=True).rho == math.inf
