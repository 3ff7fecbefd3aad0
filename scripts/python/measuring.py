"""What the vision benchmarks share: running a command for its JSON lines, and reading labels."""

import csv
import json
import resource
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

PEERS = [sys.executable, str(Path(__file__).with_name("peers.py"))]
Row = dict[str, str]


def run(command: Sequence[str | Path]) -> tuple[list[Any], float]:
    """The JSON lines that a command prints, and the CPU seconds of its whole process."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    printed = subprocess.run(command, capture_output=True, text=True, check=False)
    if not printed.stdout:
        sys.exit(f"error: {command[0]} printed nothing: {printed.stderr}")
    return [json.loads(line) for line in printed.stdout.splitlines()], spent() - before


def rows(path: Path) -> list[Row]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))
