"""How soon one merchant's work starts while a service leaves another's hanging."""

import time
from threading import Thread

from .services import Service, Web
from .site import VERIFICATION, Browser, Release, serving

ROUNDS = 5


def measure(release: Release) -> None:
    for silent in ("nothing", "receiver", "mail", "storage"):
        seconds = during(release, silent)
        print(f"Silent: {silent}. Slowest of {ROUNDS}, in seconds:")
        print("  " + ", ".join(f"{name} {max(all):.3f}" for name, all in seconds.items()))


def during(release: Release, silent: str) -> dict[str, list[float]]:
    with serving(release) as site:
        hanging, receiver = Service(Web), Service(Web)
        busy, other = site.merchant("busy", hanging), site.merchant("other", receiver)
        pictures = other.specimen()
        customers = [site.customer(other) for _ in range(ROUNDS)]
        links = [other.ask()["verificationUrl"].split("/")[-1] for _ in range(ROUNDS)]
        site.await_jobs()

        hanging.is_silent = silent == "receiver"
        site.mail.is_silent = silent == "mail"
        site.bucket.is_silent = silent == "storage"
        for _ in range({"receiver": 200}.get(silent, 0)):
            busy.cause_event()
        for _ in range({"mail": 16}.get(silent, 0)):
            busy.ask()
        for _ in range({"storage": 20}.get(silent, 0)):
            Thread(target=busy.submit, args=[pictures], daemon=True).start()
            time.sleep(1)
        time.sleep(1)

        seconds: dict[str, list[float]] = {}

        def note(name: str, took: float) -> None:
            seconds.setdefault(name, []).append(took)

        for customer, link in zip(customers, links, strict=True):
            start = time.monotonic()
            other.cause_event()
            note("webhook", receiver.seconds_until("POST", start))
            start = time.monotonic()
            Browser(site.host).call("/rpc/send_code", {"token": link})
            note("code", site.mail.seconds_until("SMTP", start))
            for name, path in {"list": f"{VERIFICATION}/requests", "readyz": "/readyz"}.items():
                start = time.monotonic()
                assert other.send(path)[0] == 200
                note(name, time.monotonic() - start)
            # An analysis begins by reading its picture, which a silent store cannot take.
            if silent != "storage":
                start = time.monotonic()
                assert customer.upload(pictures["front"])[0] == 303
                note("analysis", site.bucket.seconds_until("GET", start))
                customer.await_advice()
        hanging.is_silent = False
        return seconds
