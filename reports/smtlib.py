"""Each proof for every n, as a script that any SMT solver should find unsatisfiable."""

import json
import re
from collections.abc import Collection
from pathlib import Path

from ..search import Results
from ..search.parsing import parse
from ..search.printable import printable
from ..theory import InputError

_NAME = re.compile(r"proof-[1-9]\d*\.smt2")
_SCRIPT = re.compile(rb'; id "[^\n]*"\n; In [^\n]*, for every n: .*\n\(check-sat\)\n', re.DOTALL)
"""How the scripts of every release begin and end."""


def scripts(results: Results) -> dict[str, str]:
    """The text of each script, by the name of its file."""
    from ..search.engines.prover.exporting import smtlib

    proved = [(result, result.proof) for result in results if result.proof]
    if not proved:
        raise InputError("these results have no proof for every n, so there is nothing to write as SMT-LIB")
    texts = {}
    for k, (result, proof) in enumerate(proved, 1):
        lines = smtlib(parse(result.claim, result.algebra).skolemized, proof.certificate).split("\n")
        texts[f"proof-{k}.smt2"] = "\n".join(map(printable, [f"; id {json.dumps(result.id)}", *lines]))
    return texts


def _is_ours(path: Path) -> bool:
    try:
        return path.is_file() and not path.is_symlink() and bool(_SCRIPT.fullmatch(path.read_bytes()))
    except OSError:
        return False


def outdated_scripts(folder: Path, names: Collection[str]) -> list[Path]:
    """The scripts of an earlier run that these do not replace. Somebody's own file with one of the names is refused."""
    found = {path: _is_ours(path) for path in sorted(folder.glob("proof-*.smt2")) if _NAME.fullmatch(path.name)}
    for path, ours in found.items():
        if path.name in names and not ours:
            problem = f"{printable(str(path))} is not as maxcheck wrote it, and would be overwritten"
            raise InputError(f"{problem}; move it, or name another folder with --out")
    return [path for path, ours in found.items() if ours and path.name not in names]
