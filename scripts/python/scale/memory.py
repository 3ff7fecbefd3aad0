"""Resident memory under ten minutes of mixed load, without the models and with them."""

import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from . import cases
from .installation import Installation

MINUTES = 10
# Between the calls of each of four users, and between two uploads.
PAUSE, UPLOAD_PAUSE = 0.2, 10


def repeat(calls: list[Callable[[], object]], pause: float, until: float) -> int:
    rng, made = random.Random(len(calls)), 0
    while time.monotonic() < until:
        rng.choice(calls)()
        made += 1
        time.sleep(pause)
    return made


def users(installation: Installation) -> list[list[Callable[[], object]]]:
    browser, writer = installation.browser(), installation.client("large")
    pages = cases.pages(installation.client("staff")).values()
    everyone: list[list[Callable[[], object]]] = [
        [partial(browser.milliseconds, page) for page, _ in pages],
        [writer.create_identity],
    ]
    for who in ("staff", "large"):
        client = installation.client(who)
        timed = cases.of(client, who == "staff")
        everyone.append([partial(client.get, paths[0]) for _, _, paths in timed])
    return everyone


def under_load(installation: Installation, *, models: bool) -> None:
    with (
        installation.serving(models=models),
        installation.retiring(),
        ThreadPoolExecutor(5) as pool,
    ):
        idle, merchant = installation.megabytes("VmRSS"), installation.client("large")
        upload = partial(merchant.submit, merchant.specimen())
        everyone, until = users(installation), time.monotonic() + MINUTES * 60
        loads = [pool.submit(repeat, calls, PAUSE, until) for calls in everyone]
        loads.append(pool.submit(repeat, [upload], UPLOAD_PAUSE, until))
        samples = []
        for _minute in range(MINUTES):
            time.sleep(60)
            samples.append(f"{installation.megabytes('VmRSS'):.0f}")
        calls = sum(load.result() for load in loads)
        print(f"{'With' if models else 'Without'} models, {calls} calls: {idle:.0f} MB idle,")
        print(
            f"  {' '.join(samples)} each minute, {installation.megabytes('VmHWM'):.0f} at the peak"
        )


def measure(small: Installation, large: Installation) -> None:
    under_load(small, models=False)
    under_load(large, models=True)
