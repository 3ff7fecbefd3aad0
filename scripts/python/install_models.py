"""Fills a folder with the models and ONNX Runtime: `install_models.py FOLDER`."""

import platform
import sys
import tempfile
from pathlib import Path

import onnx

import convert
from downloads import MODELS, RUNTIMES, fetch

REWRITES = {
    "text-detector.onnx": convert.text_detector,
    "text-recogniser.onnx": convert.text_recogniser,
    "face-detector.onnx": convert.face_detector,
    "face-embedder.onnx": convert.face_embedder,
}


def write(path: Path, content: bytes) -> None:
    """A server that is starting never sees half a file."""
    partial = path.with_suffix(".partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        sys.exit(f"error: cannot write {path}: {error.strerror}")


def install(folder: Path) -> None:
    machine = (platform.system(), platform.machine())
    if machine not in RUNTIMES:
        sys.exit(f"error: no build of ONNX Runtime is known for {' on '.join(machine)}")
    platform_tag, runtime = RUNTIMES[machine]
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as downloads:
        for name, source in MODELS.items():
            model = onnx.load_from_string(fetch(source, platform_tag, Path(downloads)))
            REWRITES[name](model)
            write(folder / name, model.SerializeToString())
        library = "libonnxruntime.dylib" if machine[0] == "Darwin" else "libonnxruntime.so"
        write(folder / library, fetch(runtime, platform_tag, Path(downloads)))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: install_models.py FOLDER")
    install(Path(sys.argv[1]))
