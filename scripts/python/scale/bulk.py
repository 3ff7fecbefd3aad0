"""Work on every row: an export, and screening everyone again after a list has changed."""

import secrets
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from .installation import Installation

LISTED = 2_000


def export(installation: Installation) -> int:
    reply = installation.client("staff").open("/api/v1/exports/results")
    rows = sum(part.count(b"\n") for part in iter(lambda: reply.read(1 << 16), b"")) - 1
    # A request that asks for no ID has a skipped report, which is no result.
    results = installation.sql("select count(*) from reports where status <> 'skipped'")
    assert rows == int(results), "rows are missing"
    return rows


def rescreen(installation: Installation) -> int:
    """The list's names are random letters, so it opens no cases."""

    def word() -> str:
        return "".join(secrets.choice(letters) for letters in ["bcdfghjklmnprstvwz", "aeiou"] * 4)

    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "benchmark.csv")
        lines = (f"{number},{word()} {word()}" for number in range(LISTED))
        file.write_text("\n".join(["id,full_name", *lines]))
        installation.command("lists", "import", str(file))
    installation.await_jobs()
    screened = "screened_at is not null and deleted_at is null and status <> 'DENIED'"
    return int(installation.sql(f"select count(*) from identities where {screened}"))


def measure(*installations: Installation) -> None:
    works: list[Callable[[Installation], int]] = [export, rescreen]
    for work in works:
        for installation in installations:
            with installation.serving():
                start = time.perf_counter()
                rows = work(installation)
                seconds, peak = time.perf_counter() - start, installation.megabytes("VmHWM")
            each = f"{seconds / rows * 1e6:.0f} µs each"
            print(
                f"{work.__name__:8} {rows:>9,} rows: {seconds:5.1f} s, {each}, peak {peak:.0f} MB"
            )
