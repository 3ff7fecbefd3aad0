"""A watchlist of a million names: the memory that it takes, and the time to screen a name."""

import os
import random
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from .site import Release, serving

NAMES = 1_000_000
SCREENED = 5_000
ENDS = ["a", "e", "i", "o", "u", "ou", "an", "ir", "el"]
Words = Callable[[random.Random], str]


def unique_word(rng: random.Random) -> str:
    count = rng.randint(2, 4)
    return "".join(rng.choice("bdfghjklmnrstvyz") + rng.choice(ENDS) for _ in range(count)).title()


def repeated_word(rng: random.Random) -> str:
    """One of 100,000 words. As with real names, a few are very common."""
    rank = int(10 ** (5 * rng.random()))
    return unique_word(random.Random(rank + 10 * rng.randint(0, 9)))


def write_people(path: Path, count: int, word: Words, seed: int) -> None:
    rng = random.Random(seed)
    with path.open("w") as file:
        file.write("full_name,date_of_birth\n")
        for _ in range(count):
            name = " ".join(word(rng) for _ in range(rng.randint(2, 3)))
            born = f"{rng.randint(1940, 2000)}-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}"
            file.write(f"{name},{born}\n")


def cost(*command: str | Path) -> tuple[float, float]:
    """The peak in megabytes, and the CPU seconds."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = status
    assert status == 0, command
    return usage.ru_maxrss * 1024 / 1e6, usage.ru_utime + usage.ru_stime


def measure(release: Release) -> None:
    for label, word in (("repeated", repeated_word), ("unique", unique_word)):
        with serving(Release(release.binary, "off")) as site:
            listed, few, many = (
                site.data.parent / f"{name}.csv" for name in ("all", "few", "many")
            )
            write_people(listed, NAMES, word, 1)
            write_people(few, 1, word, 2)
            write_people(many, SCREENED + 1, word, 2)
            merchant, idle = site.merchant("bank"), site.megabytes()
            print(f"A million names of {label} words")
            for what in ("first import", "same import again"):
                peak, seconds = cost(release.binary, "lists", "import", listed, "--data", site.data)
                print(f"  {what}: {peak:.0f} MB at the peak, {seconds:.0f} s")

            merchant.cause_event()
            site.await_jobs()
            loaded = site.megabytes()
            base, whole = (
                cost(release.binary, "screen", file, "--data", site.data)[1] for file in (few, many)
            )
            print(f"  {base:.1f} s to index, then {(whole - base) * 1000 / SCREENED:.1f} ms a name")

            [only] = site.admin.call("/api/cis/v1/watchlists")["lists"]
            site.admin.call("/rpc/delete_watchlist", {"id": only["id"]})
            time.sleep(5)
            after = site.megabytes()
            print(f"  server: {idle:.0f} MB before, {loaded:.0f} with it, {after:.0f} after")
