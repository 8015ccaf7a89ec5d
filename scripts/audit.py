#!/usr/bin/env python3
"""Search every built-in claim on 2 to 6 nodes; write docs/audit.md and corpus/audit/.

Every figure on the page is copied from `mpx search --json`. Nothing is written until
all searches are done, so an interrupted run leaves the old page and witnesses.
"""

import argparse
import functools
import json
import math
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SIZES = range(2, 7)
# For each size, the exhaustive engine's range of integers. Past 4 nodes only a claim
# that depends on the graph alone can be covered.
WEIGHTS = {2: "0..12", 3: "0..2", 4: "0..1", 5: "0..1", 6: "0..1"}
LARGEST_WEIGHTED = 4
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
            ratio += f" ≈ {float(Fraction(ratio)):.4f}"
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
    if nodes <= LARGEST_WEIGHTED or reads_graph_alone(options.mpx, claim):
        attempts.insert(0, [*exhaustive, *limit])
    for flags in attempts:
        if not cell.violated():
            cell.results.append(search(options.mpx, claim, nodes, flags))
    print(f"{claim}, n = {nodes}: {cell.text()}", file=sys.stderr, flush=True)
    return cell


def clean_spaces(table: dict[str, list[Cell]]) -> list[str]:
    """One row for each space, with the claims that it holds no violation of."""
    claims: dict[tuple[int, str, str], list[str]] = {}
    for claim, cells in table.items():
        for proof in (proof for cell in cells for proof in cell.proofs()):
            condition = proof["search"]["assume"]
            space = proof["space"].removesuffix(f", where {condition}")
            space = space.partition("with every set of loops, and ")[2]
            key = (proof["n"], proof["engine"], space)
            claims.setdefault(key, []).append(f"`{claim}`")
    return [
        f"| {nodes} | {engine} | {space} | {', '.join(names)} |"
        for (nodes, engine, space), names in sorted(claims.items())
    ]


def page(options: argparse.Namespace, table: dict[str, list[Cell]]) -> str:
    broken = [c for c, cells in table.items() if any(map(Cell.violated, cells))]
    safe = ", ".join(f"`{claim}`" for claim in broken if claim.endswith("-safe"))
    rows = [
        f"| [`{claim}`](../corpus/audit/{claim}.json) | "
        + " | ".join(cell.text() for cell in cells)
        + " |"
        for claim, cells in table.items()
    ]
    lines = [
        "# Audit of every claim",
        "",
        f"On {SIZES[0]} to {SIZES[-1]} nodes, {len(broken)} of the {len(table)} built-in"
        " claims are violated. "
        + (f"**So is {safe}.**" if safe else "No `-safe` claim is among them."),
        "[errata.md](errata.md) explains the failures, and [search.md](search.md) the engines.",
        "",
        "This page and the witnesses in `corpus/audit/` are written by",
        "",
        "```sh",
        f"scripts/audit.py --budget {options.budget} --proof-time {options.proof_time}",
        "```",
        "",
        "For each claim and size it runs the native engine with seed 0 and that budget. Where",
        "that finds no violation, the exhaustive and the SMT engine each get that many seconds",
        "to cover a space. A faster machine may finish more of those.",
        "",
        "## Best ratios",
        "",
        "Each cell gives the status and the exact ratio left/right of the best instance found,",
        "so the true supremum is at least that. Each claim links to its witnesses, which",
        "`mpx exact` checks.",
        "",
        "| entry | meaning |",
        "|---|---|",
        "| **violated** | the claim is false; `inf` means that the right side is 0 |",
        "| rounding | no violation found, but the left side is the right side rounded up |",
        "| tight | no violation found, and both sides are equal on some instance |",
        "| holds | the left side stayed below the right side |",
        "| (E), (S) | the exhaustive or the SMT engine proved a space clean; see below |",
        "",
        "| claim | " + " | ".join(f"n = {nodes}" for nodes in SIZES) + " |",
        "|---|" + "---|" * len(SIZES),
        *rows,
        "",
        "## Spaces proved clean",
        "",
        "Each space is every strongly connected digraph on n nodes, with every set of loops",
        "and the numbers stated. No instance in it has the status `violated` for the claims",
        "listed. They may still fail by rounding. A cell above with no mark proves nothing.",
        "",
        "| n | engine | weights and vectors | claims |",
        "|---|---|---|---|",
        *clean_spaces(table),
    ]
    return "\n".join(lines) + "\n"


def replace(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(text, encoding="utf-8")
    partial.replace(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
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
    listing = [options.mpx, "search", "--bound", "all", "--n", "1", "--budget", "1"]
    rows = subprocess.check_output([*listing, "--json"], text=True).splitlines()
    claims = [json.loads(row)["claim"] for row in rows]
    table = {claim: [audit(options, claim, n) for n in SIZES] for claim in claims}
    for claim, cells in table.items():
        witnesses = [cell.leader().witness for cell in cells]
        documents = ",\n".join(text.strip() for text in witnesses if text)
        replace(options.into / f"corpus/audit/{claim}.json", f"[\n{documents}\n]\n")
    replace(options.into / "docs/audit.md", page(options, table))


if __name__ == "__main__":
    main()
