#!/usr/bin/env python3
"""Search built-in claims on 2 to 6 nodes; update docs/audit.md and corpus/audit/.

Every figure comes from `mpx search --json`. A claim's rows and witnesses are replaced
when its searches are done, and those of the other claims are kept.
"""

import argparse
import functools
import json
import math
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SIZES = range(2, 7)
# For each size, the exhaustive engine's range of integers.
WEIGHTS = {2: "0..12", 3: "0..2", 4: "0..1", 5: "0..1", 6: "0..1"}
LARGEST_SMT = 3


@dataclass
class Result:
    """One search: its JSON, and its best instance as the text of a corpus file."""

    data: dict[str, Any]
    witness: str | None

    def rank(self) -> tuple[bool, float | Fraction, bool]:
        """Violations first, then larger ratios, then a left side other than 0."""
        best = self.data["best"]
        if best is None:
            return (False, -math.inf, False)
        violated, ratio = best["status"] == "violated", best["ratio"]
        if ratio is None or ratio == "inf":
            return (violated, math.inf if violated else -math.inf, True)
        return (violated, Fraction(ratio), best["lhs"] != "0")


@dataclass
class Cell:
    """All searches for one claim and one size."""

    results: list[Result]

    def leader(self) -> Result:
        return max(self.results, key=Result.rank)

    def violated(self) -> bool:
        return self.leader().rank()[0]

    def proofs(self) -> list[dict[str, Any]]:
        return [r.data for r in self.results if r.data["verdict"] == "none-exists"]

    def text(self) -> str:
        best = self.leader().data["best"]
        if best is None:
            return "never applies"
        ratio = best["ratio"] or f"{best['lhs']} against {best['rhs']}"
        if "/" in (best["ratio"] or ""):
            ratio = f"{math.floor(Fraction(ratio) * 10_000) / 10_000:.4f}"
        marks = "".join(proof["engine"][0].upper() for proof in self.proofs())
        if self.violated():
            return f"**violated** {ratio}"
        words = "tight" if best["status"] == "tight" else f"{best['status']} {ratio}"
        return f"{words} ({marks})" if marks else words


def search(mpx: str, claim: str, nodes: int, flags: list[str]) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "witness.json")
        target = ["--bound", claim, "--n", str(nodes), "--json", "--out", str(out)]
        run = subprocess.run(
            [mpx, "search", *target, *flags],
            capture_output=True,
            text=True,
            check=False,
        )
        # Status 1 is a violated -safe claim, which belongs on the page.
        if run.returncode not in (0, 1):
            sys.exit(f"mpx search failed for {claim} on {nodes} nodes:\n{run.stderr}")
        return Result(json.loads(run.stdout), out.read_text() if out.exists() else None)


@functools.cache
def reads_graph_alone(mpx: str, claim: str) -> bool:
    probe = search(mpx, claim, 1, ["--engine", "exhaustive", "--budget", "1"])
    return "the graph alone" in probe.data["space"]


def audit(options: argparse.Namespace, claim: str, nodes: int) -> Cell:
    """Search natively, and if that finds no violation try to prove that there is none."""
    cell = Cell([search(options.mpx, claim, nodes, ["--budget", options.budget])])
    limit = ["--time", options.proof_time]
    exhaustive = ["--engine", "exhaustive", "--weights", WEIGHTS[nodes]]
    attempts = [["--engine", "smt", *limit]] if nodes <= LARGEST_SMT else []
    if nodes <= options.largest_weighted or reads_graph_alone(options.mpx, claim):
        attempts.insert(0, [*exhaustive, *limit])
    for flags in attempts:
        if not cell.violated():
            cell.results.append(search(options.mpx, claim, nodes, flags))
    print(f"{claim}, n = {nodes}: {cell.text()}", file=sys.stderr, flush=True)
    return cell


def with_table(page: str, heading: str, rows: list[str]) -> str:
    """The page with new rows in the table whose heading starts with `heading`."""
    body = "".join(row + "\n" for row in rows)
    return table(page, heading).re.sub(lambda found: found[1] + body, page, count=1)


def table(page: str, heading: str) -> re.Match[str]:
    """The two lines of a table's heading, and its rows."""
    found = re.search(rf"(\| {heading} \|.*\n.*\n)((?:\|.*\n)*)", page)
    return found or sys.exit(f"docs/audit.md has no table of `{heading}`")


def updated(page: str, claim: str, cells: list[Cell], order: list[str]) -> str:
    """The page with this claim's ratios and proofs. Claims stand in `order`."""
    ratios = {row.split("`")[1]: row for row in table(page, "claim")[2].splitlines()}
    texts = " | ".join(cell.text() for cell in cells)
    ratios[claim] = f"| [`{claim}`](../corpus/audit/{claim}.json) | {texts} |"
    page = with_table(page, "claim", [ratios[name] for name in order if name in ratios])

    spaces: dict[str, set[str]] = {}
    for row in table(page, "n")[2].splitlines():
        space, _, names = row.partition(" | `")
        spaces[space] = set(re.findall(r"[\w-]+", names)) - {claim}
    for proof in (proof for cell in cells for proof in cell.proofs()):
        space = proof["space"].removesuffix(f", where {proof['search']['assume']}")
        space = space.partition("with every set of loops, and ")[2]
        key = f"| {proof['n']} | {proof['engine']} | {space}"
        spaces.setdefault(key, set()).add(claim)
    rows = [
        f"{space} | `{'`, `'.join(sorted(names, key=order.index))}` |"
        for space, names in sorted(spaces.items())
        if names
    ]
    return with_table(page, "n", rows)


def replace(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(text, encoding="utf-8")
    partial.replace(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("claims", nargs="*", help="ids of claims (default: all)")
    parser.add_argument(
        "--largest-weighted",
        type=int,
        default=4,
        help="the largest size on which all weightings are tried",
    )
    parser.add_argument(
        "--budget", default="2e6", help="native evaluations for each claim and size"
    )
    parser.add_argument(
        "--proof-time", default="60", help="seconds for each attempt at a proof"
    )
    parser.add_argument("--mpx", help="the program (default: a fresh release build)")
    parser.add_argument(
        "--into", type=Path, default=ROOT, help="where docs/ and corpus/ are"
    )
    options = parser.parse_args()
    if options.mpx is None:
        build = ["cargo", "build", "--release", "--target-dir", "target"]
        subprocess.run(build, cwd=ROOT, check=True)
        options.mpx = str(ROOT / "target" / "release" / "mpx")
    listing = subprocess.check_output([options.mpx, "claims", "--json"], text=True)
    order = [claim["id"] for claim in json.loads(listing)["claims"]]
    page = options.into / "docs/audit.md"
    for claim in options.claims or order:
        cells = [audit(options, claim, nodes) for nodes in SIZES]
        witnesses = [cell.leader().witness for cell in cells]
        documents = ",\n".join(text.strip() for text in witnesses if text)
        replace(options.into / f"corpus/audit/{claim}.json", f"[\n{documents}\n]\n")
        replace(page, updated(page.read_text(encoding="utf-8"), claim, cells, order))


if __name__ == "__main__":
    main()
