"""The peers, each in a process: `peers.py read FILE…` or `peers.py faces PAIRS MODELS`.

Each prints a JSON line per answer, then one with the CPU seconds that it spent after loading.
"""

import csv
import json
import sys
import time
from functools import cache
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray


def read(files: list[str]) -> float:
    """RapidOCR with its default settings, on one thread."""
    from rapidocr import RapidOCR

    threads = {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    engine = RapidOCR(params={**threads, "Global.log_level": "error"})
    start = time.process_time()
    for file in files:
        print(json.dumps(list(engine(file).txts or [])))
    return time.process_time() - start


def faces(pairs: str, models: str) -> float:
    """OpenCV's YuNet and SFace, finding faces in a copy of 640 pixels, and each file once."""
    detector = cv2.FaceDetectorYN.create(
        str(Path(models, "face-detector.onnx")), "", (320, 320), 0.7
    )
    embedder = cv2.FaceRecognizerSF.create(str(Path(models, "face-embedder.onnx")), "")

    @cache
    def vector(file: str) -> NDArray[np.float32]:
        picture = cv2.imread(file)
        scale = min(1.0, 640 / max(picture.shape[:2]))
        small = cv2.resize(picture, None, fx=scale, fy=scale)
        detector.setInputSize(small.shape[1::-1])
        largest = max(detector.detect(small)[1], key=lambda face: float(face[2]))
        values = np.array(embedder.feature(embedder.alignCrop(picture, largest / scale))[0])
        return np.asarray(values / np.linalg.norm(values), dtype=np.float32)

    start = time.process_time()
    with open(pairs, newline="") as file:
        for row in csv.DictReader(file):
            print(float(vector(row["file1"]) @ vector(row["file2"])))
    return time.process_time() - start


if __name__ == "__main__":
    cv2.setNumThreads(1)
    print(read(sys.argv[2:]) if sys.argv[1] == "read" else faces(*sys.argv[2:]))
