"""The document reader's accuracy and CPU time, beside RapidOCR's, for `bench_vision.py`."""

import csv
import itertools
import re
import unicodedata
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from measuring import PEERS, Row, rows, run

VOCABULARY = Path(__file__).parents[2] / "crates/vision/document/vocabulary.csv"
# The columns of expected.csv that are fields, with the fields of `inspect` that make them.
FIELDS = {
    "lastName": ["lastName"],
    "givenNames": ["firstName", "middleName"],
    "idNumber": ["idNumber"],
    "dateOfBirth": ["dateOfBirth"],
    "expirationDate": ["expirationDate"],
}
LEAST_OVERLAP = 0.85
Line = dict[str, Any]


def plain(text: str) -> str:
    """Capitals and digits alone, without accents."""
    return re.sub(r"[^\w]|[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.upper()))


def value_of(line: Line, column: str) -> str:
    return plain(" ".join(line.get(name) or "" for name in FIELDS[column]))


def judged(label: Row) -> list[str]:
    return [column for column in FIELDS if label.get(column)]


def is_right(line: Line, label: Row) -> bool:
    is_visa = line.get("documentType") == "visa"
    has_its_type = is_visa == (label.get("visa") == "yes")
    return has_its_type and all(
        value_of(line, name) == plain(label[name]) for name in judged(label)
    )


def wrong_and_unmarked(line: Line, label: Row) -> int:
    def is_marked(column: str) -> bool:
        return any(line["remarks"].get(name, {}).get("doubt") for name in FIELDS[column])

    filled = (column for column in judged(label) if value_of(line, column))
    return sum(
        value_of(line, name) != plain(label[name]) and not is_marked(name) for name in filled
    )


def is_in_text(lines: list[str], label: Row) -> bool:
    """The peer gives no fields, so it is right when its raw text has each in some spelling."""

    def spellings(column: str) -> list[str]:
        if not column.endswith(("Birth", "Date")):
            return [label[column]]
        day = date.fromisoformat(label[column])
        forms = ("%y%m%d", "%d%m%Y", "%d%m%y", "%d%b%Y", "%d%b%y")
        return [day.strftime(form) for form in forms]

    text = plain("".join(lines))
    return all(any(plain(one) in text for one in spellings(name)) for name in judged(label))


def overlap(line: Line, label: Row, file: Path) -> float:
    """Of the outline that was found and the labelled one: their intersection over their union."""
    if not line.get("outline"):
        return 0.0
    height, width = cv2.imread(str(file)).shape[:2]
    found = (np.array(line["outline"]) * [width, height]).astype(np.float32)
    labelled = np.array(label["corners"].split(), dtype=np.float32).reshape(4, 2)
    shared = cv2.intersectConvexConvex(found, labelled)[0]
    return float(shared / (cv2.contourArea(found) + cv2.contourArea(labelled) - shared))


def summary(lines: Sequence[Line], labels: Sequence[Row]) -> str:
    pairs = list(zip(lines, labels, strict=True))
    filled = sum(bool(value_of(line, name)) for line, label in pairs for name in judged(label))
    unmarked = sum(itertools.starmap(wrong_and_unmarked, pairs))
    return (
        f"{sum(itertools.starmap(is_right, pairs))} of {len(pairs)} right; "
        f"{unmarked} of {filled} fields wrong and unmarked; "
        f"{sum('error' in line for line in lines)} refused; "
        f"{sum(bool(line.get('retake')) for line in lines)} more with advice to retake"
    )


def english_only(scratch: Path) -> Path:
    """A file for `--labels` that takes away every word of another language."""
    phrases = [
        (row["language"], text) for row in rows(VOCABULARY) for text in row["text"].split("|")
    ]
    english = {plain(text) for language, text in phrases if language == "en"}
    path = scratch / "english-only.csv"
    with path.open("w", newline="") as file:
        others = {
            plain(text): ["ignore", text] for _, text in phrases if plain(text) not in english
        }
        csv.writer(file).writerows([["meaning", "text"], *others.values()])
    return path


def sample(folder: Path, binary: str, scratch: Path) -> None:
    everything = rows(folder / "expected.csv")
    labels = [label for label in everything if judged(label)]
    files = [folder / label["file"] for label in labels]
    lines, ours = run([binary, "inspect", *files])
    (*texts, _), theirs = run([*PEERS, "read", *files])
    print(f"{folder.name}\n  inspect: {summary(lines, labels)}; {ours:.1f} s")
    print(f"  RapidOCR: {sum(map(is_in_text, texts, labels))} right; {theirs:.1f} s")
    print(f"  CPU ratio {ours / theirs:.2f}")
    outlined = [case for case in zip(lines, labels, files, strict=True) if case[1].get("corners")]
    if outlined:
        close = sum(share >= LEAST_OVERLAP for share in itertools.starmap(overlap, outlined))
        print(f"  Outlines that overlap by {LEAST_OVERLAP}: {close} of {len(outlined)}")
    for blank in (label for label in everything if not judged(label)):
        (line,), _ = run([binary, "inspect", folder / blank["file"]])
        print(f"  Fields from {blank['file']}: {sum(bool(value_of(line, one)) for one in FIELDS)}")
    lines, _ = run([binary, "inspect", "--labels", english_only(scratch), *files])
    print(f"  With English labels only: {summary(lines, labels)}")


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


def laid_on_tables(folder: Path, binary: str, scratch: Path) -> None:
    labels = 2 * [label for label in rows(folder / "expected.csv") if judged(label)]
    rng = np.random.default_rng(2026)
    laid = [scratch / f"{number}.jpg" for number in range(len(labels))]
    for label, target in zip(labels, laid, strict=True):
        on_a_table(folder / label["file"], target, rng)
    print(f"  Each twice on a table: {summary(run([binary, 'inspect', *laid])[0], labels)}")


def measure(data: Path, binary: str, scratch: Path) -> None:
    for name in ("documents", "card-fronts"):
        sample(data / name, binary, scratch)
        laid_on_tables(data / name, binary, scratch)
    sample(data / "phone-photos", binary, scratch)
    print()
