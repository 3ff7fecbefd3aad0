"""Large and heavy files, made from a specimen."""

import io
import random
import zlib

from PIL import Image, ImageChops


def photo(jpeg: bytes, size: tuple[int, int], kind: str = "JPEG", grain: float = 0) -> bytes:
    """`grain` is a camera's noise, which makes a JPEG file as large as a phone's."""
    picture = Image.open(io.BytesIO(jpeg)).resize(size, Image.Resampling.NEAREST)
    if grain:
        picture = ImageChops.add(picture, Image.effect_noise(size, grain).convert("RGB"), 1, -128)
    file = io.BytesIO()
    picture.save(file, kind, quality=92, compress_level=3)
    return file.getvalue()


def heavy_pdf(curves: int) -> bytes:
    rng = random.Random(1)

    def points(count: int) -> str:
        return " ".join(str(rng.randrange(600)) for _ in range(2 * count))

    strokes = "".join(f"{points(1)} m {points(3)} c S\n" for _ in range(curves))
    content = zlib.compress(strokes.encode())
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 600]/Contents 4 0 R>>",
        b"<</Filter/FlateDecode/Length %d>>stream\n%s\nendstream" % (len(content), content),
    ]
    pdf, table = b"%PDF-1.4\n", b"xref\n0 5\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(pdf)
        pdf += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    return pdf + table + b"trailer<</Size 5/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % len(pdf)


def watchlist(names: int) -> bytes:
    rng = random.Random(1)

    def word() -> str:
        return "".join(rng.choice("bdklmnrst") + rng.choice("aeiou") for _ in range(4)).title()

    return ("name\n" + "".join(f"{word()} {word()}\n" for _ in range(names))).encode()
