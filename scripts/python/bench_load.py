"""Outages and heavy uploads: `bench_load.py COUNTERSIGN MODELS [STAGE...]`."""

import sys
from collections.abc import Callable

from load import million, silence, uploads
from load.site import Release

STAGES: dict[str, Callable[[Release], None]] = {
    "silence": silence.measure,
    "cores": uploads.cores,
    "burst": uploads.burst,
    "decoding": uploads.decoding,
    "list": uploads.large_list,
    "million": million.measure,
}


def main(binary: str, models: str, *wanted: str) -> None:
    if unknown := set(wanted) - set(STAGES):
        sys.exit(f"error: no stage is called {unknown.pop()}; choose from {', '.join(STAGES)}")
    for name in wanted or STAGES:
        print(f"\n== {name}")
        STAGES[name](Release(binary, models))


if __name__ == "__main__":
    main(*sys.argv[1:])
