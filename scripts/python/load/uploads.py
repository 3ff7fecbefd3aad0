"""The time and the memory that uploads take."""

import os
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from . import files
from .site import Browser, Customer, Release, Site, serving

DOCUMENTS, CUSTOMERS = 32, 30
TWELVE_MEGAPIXELS, HUNDRED_MEGAPIXELS = (4000, 3000), (12500, 8000)

T = TypeVar("T")


def warmed(site: Site) -> tuple[Browser, dict[str, bytes]]:
    """A merchant and a specimen, once every thread has its models."""
    merchant = site.merchant("bank")
    pictures = merchant.specimen()
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(merchant.submit, [pictures] * 4)) == {201}
    site.await_jobs()
    return merchant, pictures


def peak_during(site: Site, tasks: list[Callable[[], T]]) -> tuple[float, list[T]]:
    """Runs the tasks at once. Gives the most megabytes meanwhile, and their results."""
    with ThreadPoolExecutor(len(tasks)) as pool:
        running, peak = [pool.submit(task) for task in tasks], site.megabytes()
        while not all(task.done() for task in running):
            peak = max(peak, site.megabytes())
            time.sleep(0.02)
        return peak, [task.result() for task in running]


def cores(release: Release) -> None:
    first, second, *_ = sorted(os.sched_getaffinity(0))
    rates = []
    for allowed in (f"{first}", f"{first},{second}"):
        with (
            serving(release, ["taskset", "--cpu-list", allowed]) as site,
            ThreadPoolExecutor(4) as pool,
        ):
            merchant, _ = warmed(site)
            names = [f"Sam {chr(97 + n // 26)}{chr(97 + n % 26)}ford" for n in range(DOCUMENTS)]
            documents, start = [merchant.specimen(name) for name in names], time.monotonic()
            assert set(pool.map(merchant.submit, documents)) == {201}
            site.await_jobs()
            rates.append(DOCUMENTS * 60 / (time.monotonic() - start))
            assert site.count("media where seen is null") == 0
    print(f"Documents a minute: {rates[0]:.1f} on one core, {rates[1]:.1f} on two,")
    print(f"  {rates[1] / rates[0]:.2f} times as many")


def burst(release: Release) -> None:
    with serving(release) as site, ThreadPoolExecutor(CUSTOMERS) as pool:
        merchant, pictures = warmed(site)
        photo = files.photo(pictures["front"], TWELVE_MEGAPIXELS, grain=6)
        customers = [site.customer(merchant) for _ in range(CUSTOMERS)]
        start = time.monotonic()

        def visit(customer: Customer) -> tuple[float, float]:
            status, answered = customer.upload(photo)
            assert status == 303, status
            customer.await_advice()
            return answered, time.monotonic() - start

        answers, advice = zip(*pool.map(visit, customers), strict=True)
        print(f"{CUSTOMERS} photos of {len(photo) / 1e6:.1f} MB at once")
        for name, seconds in (("Answered", answers), ("Advised", advice)):
            print(f"  {name} in {statistics.median(seconds):.1f} s, at worst {max(seconds):.1f} s")
        print(f"  {site.count('media where seen is null')} were left without advice")


def decoding(release: Release) -> None:
    for kind in ("JPEG", "PNG"):
        with serving(release) as site:
            merchant, pictures = warmed(site)
            large = files.photo(pictures["front"], HUNDRED_MEGAPIXELS, kind)
            ordinary = files.photo(pictures["front"], TWELVE_MEGAPIXELS, grain=6)
            pdf = files.heavy_pdf(400_000)
            status, alone = site.customer(merchant).upload(pdf)
            print(f"One heavy PDF: {status} in {alone:.1f} s")

            def visit(customer: Customer, file: bytes) -> tuple[int, float]:
                answer = customer.upload(file)
                customer.await_advice()
                return answer

            sent, idle = [large] * 4 + [pdf] * 2 + [ordinary], site.megabytes()
            peak, answers = peak_during(
                site, [partial(visit, site.customer(merchant), file) for file in sent]
            )
            print(f"Four {kind} files of 100 megapixels, two heavy PDFs and one ordinary photo")
            print(f"  {idle:.0f} MB before, {peak:.0f} MB at the peak")
            print("  " + ", ".join(f"{status} in {seconds:.1f} s" for status, seconds in answers))


def large_list(release: Release) -> None:
    with serving(Release(release.binary, "off")) as site:
        merchant, path = site.merchant("bank"), "/api/cis/v1/watchlists"

        def load(file: bytes) -> int:
            status, _ = merchant.upload(path, {}, {"files": file})
            merchant.cause_event()
            return status

        for names in (1_000_000, 100_000):
            peak, [status] = peak_during(site, [partial(load, files.watchlist(names))])
            print(f"A merchant's list of {names:,} names: {status}, {peak:.0f} MB at the peak")
