"""Accuracy and CPU time beside the peers: `bench_vision.py DATA COUNTERSIGN FACE_SEARCH`."""

import csv
import itertools
import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import bench_documents
import downloads
from measuring import PEERS, rows, run

ROUNDS = 3


def faces(folder: Path, binary: str, scratch: Path) -> None:
    pairs = list(itertools.combinations(rows(folder / "people.csv"), 2))
    listed = scratch / "pairs.csv"
    with listed.open("w", newline="") as file:
        named = ([folder / one["file"], folder / other["file"]] for one, other in pairs)
        csv.writer(file).writerows([["file1", "file2"], *named])
    for name in ("face-detector.onnx", "face-embedder.onnx"):
        (scratch / name).write_bytes(downloads.fetch(downloads.MODELS[name], "any", scratch))

    ours, theirs, theirs_loaded = [], [], []
    for _ in range(ROUNDS):
        lines, seconds = run([binary, "compare-faces", listed])
        ours.append(seconds)
        printed, seconds = run([*PEERS, "faces", listed, scratch])
        theirs.append(seconds)
        theirs_loaded.append(printed[-1])
    for title, is_same in (("One person", True), ("Strangers", False)):
        own = [
            line
            for line, (one, other) in zip(lines, pairs, strict=True)
            if (one["person"] == other["person"]) == is_same
        ]
        matched = sum(line["status"] == "match" for line in own)
        scores = [line["similarity"] for line in own if line["similarity"] is not None]
        print(f"{title}: {matched} of {len(own)} matched, {min(scores)} to {max(scores)}")
    us, them, loaded = map(statistics.median, (ours, theirs, theirs_loaded))
    print(f"compare-faces {us:.2f} s; OpenCV {them:.2f} s, or {loaded:.2f} s after loading")
    print(f"CPU ratio {us / them:.2f}, or {us / loaded:.2f}\n")


def search(program: str, scratch: Path) -> None:
    """Each query has ten neighbours of falling similarity among a million random faces."""
    rng = np.random.default_rng(2026)
    stored = rng.standard_normal((1_000_000, 128), dtype=np.float32)
    queries = rng.standard_normal((20, 128), dtype=np.float32)
    places = rng.choice(len(stored), (len(queries), 10), replace=False)
    stored[places] = queries[:, None] + stored[places] * np.linspace(0.3, 1.1, 10)[:, None]
    for vectors in (stored, queries):
        vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    stored.tofile(scratch / "stored")
    queries.tofile(scratch / "queries")
    answers, _ = run([program, scratch / "stored", scratch / "queries"])

    theirs, same = [], 0
    for query, answer in zip(queries, answers, strict=True):
        start = time.perf_counter()
        similarities = stored @ query
        theirs.append(time.perf_counter() - start)
        same += set(np.argpartition(similarities, -10)[-10:].tolist()) == set(answer["ids"])
    us, them = statistics.median(answer["seconds"] for answer in answers), statistics.median(theirs)
    print(f"Search {us * 1000:.1f} ms; numpy's product {them * 1000:.1f} ms; ratio {us / them:.2f}")
    print(f"The same ten best for {same} of {len(queries)} queries")


if __name__ == "__main__":
    data, countersign, face_search = sys.argv[1:]
    with tempfile.TemporaryDirectory() as temporary:
        bench_documents.measure(Path(data), countersign, Path(temporary))
        faces(Path(data, "faces"), countersign, Path(temporary))
        search(face_search, Path(temporary))
