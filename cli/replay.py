"""`maxcheck replay`."""

import argparse
from collections import Counter
from dataclasses import asdict
from pathlib import Path

from ..reports.terminal import print_regressions, print_table
from ..search.results.audit import Audit, Unchecked, audit
from ..search.results.wording import counted
from .options import add_json, print_json

_NOUNS = {
    "proof": ("proof without a certificate", "proofs without a certificate"),
    "bound": ("bound", "bounds"),
    "minimality": ("statement that a witness is least", "statements that a witness is least"),
    "hypotheses": ("statement that hypotheses cannot be met", "statements that hypotheses cannot be met"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exit status: 0; 1 if a witness no longer refutes its claim, or a certificate is rejected; 2 bad input."
    )
    parser.add_argument("results", type=Path, help="a results.json, its folder, or the output of check --json")
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    found = audit(args.results)
    if args.json:
        print_json(asdict(found))
    else:
        print_regressions(found.regressions, _all_well(found))
        _print_unchecked(found.unchecked)
    return 1 if found.regressions else 0


def _all_well(found: Audit) -> str:
    witnesses, proofs = found.witnesses + found.other_witnesses, found.proofs + found.other_proofs
    lines = [f"{counted(witnesses, 'witness', 'witnesses')} re-checked; each still refutes."]
    if any(item.kind == "proof" for item in found.unchecked):
        lines.append(f"Not every proof has a certificate; {counted(proofs, 'certificate')} re-checked, and none fails.")
    elif proofs:
        lines.append(f"{counted(proofs, 'proof')} for every n re-checked; each still holds.")
    return " ".join(lines)


def _print_unchecked(unchecked: list[Unchecked]) -> None:
    """A proof without its certificate is named, and the rest only counted."""
    kinds = Counter(item.kind for item in unchecked)
    if parts := [counted(kinds[kind], *nouns) for kind, nouns in _NOUNS.items() if kinds[kind]]:
        print_table([[f"Left unchecked, since that takes a search: {', '.join(parts)}. --json lists them."]])
    if proofs := [(item.id, item.detail) for item in unchecked if item.kind == "proof"]:
        print_table(proofs)
