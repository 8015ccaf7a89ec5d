"""DataFrames and networkx graphs get their roles from the same place as files."""

import datetime
import io
import pickle
from fractions import Fraction

import mpx
import networkx as nx
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::mpx.Note")


@pytest.mark.parametrize(
    ("text", "rho"),
    [
        ("from,to,delay,trains\na,b,30,0\nb,a,40,1\n", 70),
        ("from,to,transit (min),trains\na,b,30,1\nb,a,40,1\n", 35),
        ("From station,To station,trains,minutes\na,b,1,5\nb,a,1,7\n", 6),
        ("from,to,delay,tokens\n8000207,8000105,5,0\n8000105,8000207,5,1\n", 10),
        ("from,to,delay,tokens\n,,min,trains\na,b,30,0\nb,a,40,1\nTotal,,70,1\n", 70),
        ("from,to,weight\na,b,5\nb,a,7\nTotal,Total,12\n", 6),
        ("from,to,delay,tokens\na,b,5 min,0\nb,a,1h05,\n", 70),
    ],
)
def test_a_frame_is_read_as_its_file(text, rho, tmp_path):
    (tmp_path / "arcs.csv").write_text(text)
    assert mpx.timing(tmp_path / "arcs.csv").rho == mpx.timing(pd.read_csv(io.StringIO(text))).rho == rho


def test_the_attributes_of_a_graph_are_columns():
    assert mpx.timing(nx.DiGraph([("a", "b", {"weight": 30, "marking": 0}), ("b", "a", {"delay": 40, "marking": 1})])).rho == 70
    ratio = nx.DiGraph([("a", "b", {"cost": 9, "time": 2}), ("b", "a", {"cost": 3, "time": 3})])
    with pytest.raises(mpx.InputError, match="delay=cost,tokens=time"):
        mpx.timing(ratio)
    assert mpx.timing(ratio, columns="delay=cost,tokens=time").rho == Fraction(12, 5)
    assert mpx.timing(ratio, columns={"delay": "time", "tokens": None}).rho == Fraction(5, 2)
    assert mpx.exact(ratio, columns={"weight": "cost"}).rho == 6


def test_the_report_names_the_columns():
    frame = pd.DataFrame({"from": ["a"], "to": ["a"], "minutes": [9], "crew": ["x"]})
    for result in (mpx.timing(frame), mpx.exact(frame)):
        assert "left out: `crew`" in " ".join(result.report().split())


def test_nodes_keep_their_kind_and_order():
    assert mpx.timing(pd.DataFrame({"km": [1, 2], "to": [7, 30], "from": [30, 7], "delay": [1, 2]})).labels == [7, 30]
    assert mpx.timing([("30", "7", 1), ("7", "30", 1)]).labels == ["30", "7"]
    graph = nx.DiGraph()
    graph.add_nodes_from(["alone", 1, "1", " 1", ""])
    graph.add_edge(1, "1", weight=2)
    assert (mpx.System(graph).labels, mpx.System(graph).edges) == (["alone", 1, "1", " 1", ""], [(1, "1", 2)])
    assert mpx.System(pd.DataFrame([[1, 2, 3]] * 3, columns=list("ijk"))).labels == list("ijk")
    with pytest.raises(mpx.InputError, match="missing"):
        mpx.timing(pd.DataFrame({"from": ["a", "b"], "to": ["b", None], "delay": [1, 2]}))


def test_durations_count_in_the_unit_of_the_system():
    frame = pd.DataFrame({"from": ["a", "b"], "to": ["b", "a"], "minutes": [5, 7]})
    assert mpx.timing(frame, vector=["1:30", datetime.timedelta(seconds=30)]).times(0) == [[90, Fraction(1, 2)]]
    assert mpx.System(frame, vector={"a": "2 h", "b": "1e1"}).vector == [120, 10]
    assert mpx.timing(frame, disturb="1h").worst_transient == mpx.timing(frame, disturb=60).worst_transient
    assert mpx.timing(frame.assign(minutes=pd.to_timedelta([5, 7], unit="min")), unit="min").rho == 6
    with pytest.raises(mpx.InputError, match="unit"):
        mpx.timing([("a", "a", 5)], disturb="5 min")


def test_only_force_replaces_a_file_of_another_kind(tmp_path):
    (tmp_path / "package.json").write_text('{"name": "site"}')
    with pytest.raises(mpx.InputError, match="force"):
        mpx.System([[1]]).write(tmp_path / "package.json")
    mpx.System([[1]]).write(tmp_path / "package.json", force=True)
    mpx.System([[2]]).write(tmp_path / "package.json")
    assert mpx.exact(tmp_path / "package.json").rho == 2


def test_fractions_of_tokens_give_a_ratio_but_no_run():
    result = mpx.timing([("a", "b", 3, 0.5), ("b", "a", 4, 1.5), ("b", "b", 1, 0.25)])
    assert (result.rho, result.bottleneck.tokens, result.transient) == (4, Fraction(1, 4), None)
    assert pickle.loads(pickle.dumps(result)).cycle_time == [4, 4]
    with pytest.raises(mpx.InputError, match="whole tokens"):
        result.times(2)
