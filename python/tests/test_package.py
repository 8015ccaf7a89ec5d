"""Ctrl-C, threads, the stubs and the notebook."""

import multiprocessing
import signal
import subprocess
import sys
import threading

import mpx
import nbclient
import nbformat
import pytest

#: The longest cycle of this graph takes for ever to find, and its rate no time.
HARD = {"system": mpx.gen("random-sparse", 400), "budget": 10**18}


@pytest.fixture
def ctrl_c():
    """Presses Ctrl-C in a while, from a thread that can run only if the GIL is free. No work may outlive the test."""
    before = set(threading.enumerate())
    # A shell starts its background jobs with Ctrl-C ignored, and Python then installs no handler.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda seconds: threading.Timer(seconds, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT]).start()
    for thread in set(threading.enumerate()) - before:
        thread.join(120)
        assert not thread.is_alive()
    signal.signal(signal.SIGINT, inherited)


def test_ctrl_c_stops_a_value_and_spoils_no_other(ctrl_c):
    r = mpx.exact(**HARD)
    part = r.components[0]
    ctrl_c(0.3)
    with pytest.raises(KeyboardInterrupt):
        part.values["cr"]
    assert isinstance(r.transient, int) and r.transient == mpx.exact(**HARD).transient


@pytest.mark.parametrize(
    "call",
    [
        lambda: mpx.exact(**HARD).to_dict(),
        lambda: mpx.simulate(HARD["system"], 10**15),
        lambda: mpx.cycles(HARD["system"], limit=10**15),
        lambda: mpx.timing([(0, 0, 1)]).times(10**15),
        lambda: mpx.Matrix(mpx.gen("random-dense", 100)) ** 2**100_000,
        lambda: mpx.reversal(mpx.gen_graph("scheduling-chain", 50_000), budget=10**18),
    ],
)
def test_ctrl_c_stops_other_calls(ctrl_c, call):
    ctrl_c(0.3)
    with pytest.raises(KeyboardInterrupt):
        call()


def test_an_interrupted_search_has_shown_progress_and_keeps_its_best(ctrl_c, capsys):
    ctrl_c(2)
    with pytest.warns(mpx.Note, match="interrupted"):
        found = mpx.search("ep <= 2*N", 4, time=10_000, progress=True)
    assert (found.ended, found.best.lhs) == ("interrupted", 10)
    assert "mpx: 1 s" in capsys.readouterr().err


def square(matrix):
    return matrix @ matrix


def test_a_forked_process_can_use_all_cores_too():
    matrix = mpx.Matrix(mpx.gen("random-dense", 300))
    expected = square(matrix)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(square, [matrix]).get(120) == expected


def test_no_other_package_is_imported():
    script = "import mpx, sys; mpx.exact(((1,),)).rho; print({'numpy', 'pandas', 'scipy', 'networkx', 'typing_extensions'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_the_stubs_match_the_module(root, tmp_path, monkeypatch):
    monkeypatch.setenv("MYPYPATH", str(root / "python"))
    stubtest = [sys.executable, "-m", "mypy.stubtest", "mpx", "--mypy-config-file", root / "pyproject.toml"]
    ran = subprocess.run(stubtest, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stdout + ran.stderr


def test_the_notebook_runs(root, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(root / "python/example.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]
    assert sum("<svg" in data.get("text/html", "") for data in shown) == 2
    assert shown[-1]["text/plain"] == "(Fraction(7, 1), ['Saw'])"
