"""Run mutmut on a seeded sample of its mutants, and print the counts and each survivor. Started by mutate.sh."""

import random
import subprocess
import sys
from collections import Counter
from pathlib import Path

from mutmut.mutation.file_mutation import mutate_file_contents

MUTMUT = str(Path(sys.executable).with_name("mutmut"))


def mutmut(*arguments):
    return subprocess.run([MUTMUT, *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout


def main(sample, seed):
    names = [
        ".".join([*path.with_suffix("").parts, name])
        for path in sorted(Path("maxcheck/theory").rglob("*.py"))
        for name in mutate_file_contents(str(path), path.read_text(encoding="utf-8")).mutant_names
    ]
    chosen = names if sample == "all" else random.Random(int(seed)).sample(names, min(int(sample), len(names)))
    print(f"Testing {len(chosen):,} of {len(names):,} mutants", flush=True)
    subprocess.run([MUTMUT, "run", "--max-children", "1", *chosen], check=True, stdout=sys.stderr)
    results = dict(line.strip().split(": ") for line in mutmut("results", "--all", "true").splitlines() if line)
    for name in sorted(chosen):
        if results[name] != "killed":
            print(mutmut("show", name), flush=True)
    for status, count in Counter(results[name] for name in chosen).most_common():
        print(f"{status}: {count}")


if __name__ == "__main__":
    main(*sys.argv[1:])
