"""The photos of a report, made to fit the room that a mail leaves them. Each is both drawn and embedded."""

import io
import math
from collections.abc import Iterable
from typing import NamedTuple

from PIL import Image

from shared_core.base.errors import InputError
from shared_core.base.pictures import picture

_DRAWN_PIXELS, _WHOLE_PIXELS, _LEAST_PIXELS = 1400, 1600, 32
_QUALITY, _REDUCED_QUALITY = 85, 70
_DRAWN_SHARE = 0.25
"""Of a photo's bytes. It is drawn 85 mm wide, and the embedded copy is the one to look into."""
_REDUCED = b"fluecheck: reduced copy"


class Copies(NamedTuple):
    drawn: bytes
    embedded: bytes

    @property
    def size(self) -> int:
        return len(self.drawn) + len(self.embedded)


def fit_photos(photos: Iterable[bytes], room: int) -> dict[bytes, Copies]:
    """By the original. Small ones stay as they are, and the others share the bytes that are left."""
    whole = {content: Copies(_drawn(content), content) for content in photos}
    fitted = {}
    for position, content in enumerate(sorted(whole, key=lambda content: whole[content].size)):
        copies, share = whole[content], room // (len(whole) - position)
        fitted[content] = _reduced(content, share) if copies.size > share and copies.drawn else copies
        room -= fitted[content].size
    return fitted


def is_reduced(content: bytes) -> bool:
    """Whether this is a report's smaller copy of a photo. It keeps the photo's name, which was signed."""
    return _REDUCED in content[:128]


def _drawn(content: bytes) -> bytes:
    """Empty if it is no picture. PDF/A wants one colour space, so every photo becomes RGB."""
    try:
        return _jpeg(picture(content, _DRAWN_PIXELS), _QUALITY)
    except InputError:
        return b""


def _reduced(content: bytes, share: int) -> Copies:
    """The drawn copy gives way first."""
    image = picture(content, _WHOLE_PIXELS)
    drawn = _within(image, max(share - len(content), int(share * _DRAWN_SHARE)))
    rest = share - len(drawn)
    return Copies(drawn, content if len(content) <= rest else _within(image, rest, _REDUCED))


def _within(image: Image.Image, most: int, comment: bytes = b"") -> bytes:
    """A JPEG's bytes go roughly with its area."""
    smaller = image
    while len(content := _jpeg(smaller, _REDUCED_QUALITY, comment)) > most:
        if max(smaller.size) <= _LEAST_PIXELS:
            break
        scale = max(_LEAST_PIXELS / max(smaller.size), 0.98 * math.sqrt(max(most, 0) / len(content)))
        smaller = image.resize((max(1, int(smaller.width * scale)), max(1, int(smaller.height * scale))))
    return content


def _jpeg(image: Image.Image, quality: int, comment: bytes = b"") -> bytes:
    image.save(stream := io.BytesIO(), "JPEG", quality=quality, optimize=True, comment=comment)
    return stream.getvalue()
