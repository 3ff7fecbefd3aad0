"""Time and peak memory of register imports: `bench_registers.py COUNTERSIGN`."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SIZES = (100_000, 300_000, 1_000_000)
HEADER = "trn,first_name,last_name,date_of_birth,status,street_name,parish\n"


def write_register(path: Path, rows: int) -> None:
    with path.open("w") as file:
        file.write(HEADER)
        for row in range(rows):
            born = f"{1940 + row % 60}-{1 + row % 12:02}-{1 + row % 28:02}"
            name = f"Given{row % 5003},Family{row % 70001}"
            file.write(f"{100_000_000 + 7 * row},{name},{born},Active,Road {row % 911},Portland\n")


def measure(binary: str, scratch: Path, rows: int) -> None:
    register = scratch / "register.csv"
    write_register(register, rows)
    command = [binary, "registers", "import", "trn", str(register), "--data", str(scratch / "data")]
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        sys.exit("error: the import failed")
    each, peak = seconds / rows * 1e6, usage.ru_maxrss / 1024
    print(f"{rows:>9,} rows: {seconds:5.1f} s, {each:4.1f} µs a row, at most {peak:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        for size in SIZES:
            measure(sys.argv[1], Path(temporary), size)
