import os
import subprocess
import sys
from pathlib import Path

import mpx
import pytest


@pytest.fixture(autouse=True)
def same_package_in_children(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(mpx.__file__).parent.parent))


@pytest.fixture
def root(pytestconfig):
    return pytestconfig.rootpath


@pytest.fixture
def command():
    """Runs the `mpx` command of the package."""

    def run(*arguments, text=""):
        words = [sys.executable, "-m", "mpx", *map(os.fspath, arguments)]
        return subprocess.run(words, input=text, capture_output=True, encoding="utf-8", check=False)

    return run
