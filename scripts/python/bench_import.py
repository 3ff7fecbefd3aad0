"""Time and peak memory of imports of customers: `bench_import.py COUNTERSIGN`."""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SIZES = (10_000, 100_000)
LISTED_NAMES = 10_000
HEADER = "first_name,last_name,dob,email,phone,vendor,verified_on,document_type,document_no,expiry"


def word(dice: random.Random) -> str:
    syllables = (dice.choice("bcdfghjklmnprstvz") + dice.choice("aeiou") for _ in range(4))
    return "".join(syllables).title()


def write_customers(path: Path, rows: int) -> None:
    """Everyone has a phone, and one in five has no email address."""
    dice = random.Random(1)
    with path.open("w") as file:
        print(HEADER, file=file)
        for row in range(rows):
            born = f"{1940 + row % 60}-{1 + row % 12:02}-{1 + row % 28:02}"
            contact = f"{f'c{row}@example.com' if row % 5 else ''},+18765{row:06}"
            verification = f"Acme,2025-03-14,Passport,A{row:07},2034-01-31"
            print(f"{word(dice)},{word(dice)},{born},{contact},{verification}", file=file)


def peak_megabytes(child: subprocess.Popen[bytes]) -> float:
    """Waits for it to end. `wait4` would count its private database too, which is its child."""
    peak = 0
    while child.poll() is None:
        status = Path(f"/proc/{child.pid}/status").read_text()
        if "VmHWM:" in status:
            peak = int(status.split("VmHWM:")[1].split()[0])
        time.sleep(0.02)
    return peak * 1024 / 1e6


def measure(command: list[str | Path], label: str, rows: int) -> None:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        peak, printed = peak_megabytes(child), child.communicate()[0]
    seconds = time.perf_counter() - start
    if child.returncode != 0:
        sys.exit("error: the import failed")
    each = seconds / rows * 1e3
    counts = json.loads(printed)["counts"]
    print(f"{label} {rows:>7,} rows: {seconds:5.1f} s, {each:.2f} ms each, {peak:.0f} MB, {counts}")


def measure_size(binary: str, folder: Path, rows: int) -> None:
    """In an installation of its own, with its private database and one watchlist."""
    dice = random.Random(2)
    names = (f"{word(dice)} {word(dice)}\n" for _ in range(LISTED_NAMES))
    (folder / "list.csv").write_text("name\n" + "".join(names))
    data: list[str | Path] = ["--data", folder / "data"]
    subprocess.run(
        [binary, "lists", "import", folder / "list.csv", *data],
        check=True,
        stdout=subprocess.DEVNULL,
    )
    write_customers(folder / "customers.csv", rows)
    for label in ("first", "again"):
        measure([binary, "customers", "import", folder / "customers.csv", *data], label, rows)


if __name__ == "__main__":
    for size in SIZES:
        with tempfile.TemporaryDirectory() as temporary:
            # As root, the private database runs as another user.
            Path(temporary).chmod(0o755)
            measure_size(sys.argv[1], Path(temporary), size)
