"""The size of the paper's report, and the time that `maxcheck report` takes to write it in each format.

    python benchmarks/report.py

Times are CPU seconds of the whole command, the best of three. The baseline is a process that only imports pandas and
Jinja2. The exit status is 1 if a target is missed.
"""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from maxcheck.reports.writing import FORMATS

RESULTS = Path(__file__).parent.parent / "baselines" / "paper.json"
SECONDS, BYTES = 5, 2_000_000


def spent():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(*arguments):
    times = []
    for _ in range(3):
        before = spent()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        times.append(spent() - before)
    return min(times)


def main():
    baseline, missed = seconds("-c", "import jinja2, pandas"), False
    print(f"baseline {baseline:6.2f} s; targets {SECONDS} s and {BYTES:,} bytes")
    for format in FORMATS:
        with tempfile.TemporaryDirectory() as folder:
            time = seconds("-m", "maxcheck.cli", "report", RESULTS, "--format", format, "--out", folder)
            size = sum(path.stat().st_size for path in Path(folder).iterdir())
        met = time <= SECONDS and size < BYTES
        missed |= not met
        print(
            f"{format:8} {time:6.2f} s {time / baseline:5.1f} x baseline {size:10,} bytes  {'ok' if met else 'MISSED'}"
        )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
