"""Long calls. Python sees Ctrl-C only in its main thread and between calls, so they run in another."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Callable
from typing import TypeVar

from ._basics import InputError, warn
from ._core import Job, after_fork

T = TypeVar("T")

#: Seconds between two looks at a running call, and before its progress is first shown.
POLL = 0.1
QUIET = 1.0

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=after_fork)


def run(job: Job, call: Callable[[], T], *, keep: bool = False, progress: bool | None = None) -> T:
    """The result of `call`. Ctrl-C stops `job` and is raised, unless the partial result is to be kept."""
    results: list[T] = []
    errors: list[BaseException] = []
    done = threading.Event()

    def work() -> None:
        try:
            results.append(call())
        except OverflowError as error:
            errors.append(InputError(f"a count is negative or too large: {error}"))
        except BaseException as error:  # noqa: BLE001, as it is raised below
            errors.append(error)
        finally:
            done.set()

    try:
        threading.Thread(target=work, daemon=True).start()
        try:
            _wait(job, done, progress)
        except KeyboardInterrupt:
            if not keep:
                raise
            job.stop()
            done.wait()
            warn("interrupted: the result holds what was found so far")
    except BaseException:
        job.stop()
        raise
    if errors:
        raise errors[0]
    return results[0]


def _wait(job: Job, done: threading.Event, progress: bool | None) -> None:
    """Passes on the job's notes, and shows one line of progress in a terminal or a notebook."""
    started, width, finished = time.monotonic(), 0, False
    try:
        while not finished:
            finished = done.wait(POLL)
            for note in job.take_notes():
                warn(note)
            seconds = time.monotonic() - started
            if seconds >= QUIET and (_is_watched() if progress is None else progress):
                line = f"mpx: {seconds:.0f} s, {job.progress() or 'computing'}".ljust(width)
                width = len(line)
                print("\r" + line, end="", file=sys.stderr, flush=True)
    finally:
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
