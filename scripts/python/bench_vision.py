"""Accuracy and CPU time beside the peers: `bench_vision.py DATA COUNTERSIGN FACE_SEARCH`."""

import csv
import itertools
import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import cv2
import numpy as np

import downloads

PEERS = [sys.executable, str(Path(__file__).with_name("peers.py"))]
ROUNDS = 3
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


def is_right(line: dict[str, Any], label: Row) -> bool:
    given = " ".join(filter(None, [line.get("firstName"), line.get("middleName")]))
    visa = "yes" if line.get("documentType") == "visa" else "no"
    read = {**line, "givenNames": given, "visa": visa}
    return all(read.get(name) == value for name, value in label.items() if name != "file")


def is_in_text(lines: list[str], label: Row) -> bool:
    """The peer gives no fields, so it is right when its raw text has them as a zone spells them."""
    text = "".join(lines).replace(" ", "")
    dates = [label[name][2:].replace("-", "") for name in ("dateOfBirth", "expirationDate")]
    name = f"{label['lastName']}<<{label['givenNames']}".replace(" ", "<")
    return all(part in text for part in (name, label["idNumber"], *dates))


def on_a_table(source: Path, target: Path, rng: np.random.Generator) -> None:
    """At any angle and in perspective, about half as wide as a blurred 2000-pixel photo."""
    picture = cv2.imread(str(source))
    height, width = picture.shape[:2]
    corners = np.array([[0, 0], [width, 0], [width, height], [0, height]], dtype=np.float32)
    angle = rng.uniform(0, 2 * np.pi)
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    laid = (corners - corners.mean(0)) / width * rng.uniform(800, 1150) + rng.normal(0, 22, (4, 2))
    warp = cv2.getPerspectiveTransform(corners, (laid @ turn + [1000, 750]).astype(np.float32))
    table = cv2.resize(rng.integers(60, 170, (12, 60, 3), dtype=np.uint8), (2000, 1500))
    photo = cv2.warpPerspective(picture, warp, (2000, 1500), table, 2, cv2.BORDER_TRANSPARENT)
    cv2.imwrite(str(target), cv2.GaussianBlur(photo, (0, 0), 1), [cv2.IMWRITE_JPEG_QUALITY, 80])


def documents(folder: Path, binary: str, scratch: Path) -> None:
    labels = rows(folder / "expected.csv")
    files = [folder / label["file"] for label in labels]
    lines, ours = run([binary, "inspect", *files])
    (*texts, theirs), _ = run([*PEERS, "read", *files])
    print(f"inspect   {sum(map(is_right, lines, labels))} of {len(labels)} right, {ours:.1f} s")
    print(f"RapidOCR  {sum(map(is_in_text, texts, labels))} of {len(labels)} right, {theirs:.1f} s")
    print(f"CPU ratio {ours / theirs:.2f}")

    rng = np.random.default_rng(2026)
    laid = [scratch / f"{number}.jpg" for number in range(2 * len(files))]
    for source, target in zip(itertools.cycle(files), laid):
        on_a_table(source, target, rng)
    lines, _ = run([binary, "inspect", *laid])
    wrong = [
        line for line, label in zip(lines, itertools.cycle(labels)) if not is_right(line, label)
    ]
    silent = [
        line
        for line in wrong
        if "error" not in line and not any(remark["doubt"] for remark in line["remarks"].values())
    ]
    print(
        f"On a table: {len(laid) - len(wrong)} of {len(laid)} right, {len(silent)} wrong unmarked\n"
    )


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
        documents(Path(data, "documents"), countersign, Path(temporary))
        faces(Path(data, "faces"), countersign, Path(temporary))
        search(face_search, Path(temporary))
