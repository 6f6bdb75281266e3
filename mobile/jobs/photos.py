"""Photos, made upright and small enough to store and to send."""

import hashlib
import io
import warnings

from PIL import Image, ImageOps

from shared_core.base.errors import refuse

LONGEST_SIDE = 1600


def picture(content: bytes, longest_side: int) -> Image.Image:
    """Upright, in RGB, and without the camera's notes on time and place."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", Image.DecompressionBombWarning)
            image = Image.open(io.BytesIO(content), formats=("JPEG", "PNG", "WEBP", "BMP", "TIFF"))
        image.thumbnail((longest_side, longest_side))
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Exception as error:  # Pillow's decoders raise errors of nearly any class.
        raise refuse("app.error.no_photo") from error
    paper = Image.new("RGB", upright.size, "white")
    paper.paste(upright, mask=upright)
    return paper


def prepared(content: bytes) -> tuple[str, bytes]:
    """A JPEG with a name that follows from its content, so that no two visits give one name twice."""
    image = picture(content, LONGEST_SIDE)
    stream = io.BytesIO()
    image.save(stream, "JPEG", quality=85)
    return _name_of(stream.getvalue()), stream.getvalue()


def is_prepared(name: str, content: bytes) -> bool:
    return name == _name_of(content)


def _name_of(content: bytes) -> str:
    return f"photo-{hashlib.sha256(content).hexdigest()[:12]}.jpg"
