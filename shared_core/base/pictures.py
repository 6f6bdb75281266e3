"""Users' pictures, made upright and small enough to store and to send."""

import io
import warnings

from PIL import Image, ImageOps

from shared_core.base.errors import refuse

_FORMATS = ("JPEG", "PNG", "WEBP", "BMP", "TIFF")
_MOST_PIXELS = 60_000_000
"""Of what must be held in memory. A JPEG is decoded at down to an eighth of its size."""


def picture(content: bytes, longest_side: int) -> Image.Image:
    """Upright, in RGB on white, and without the camera's notes on time and place."""
    try:
        image = _opened(content)
        image.draft("RGB", (longest_side, longest_side))
        megapixels = image.width * image.height / 1e6
        upright = _upright(image, longest_side) if megapixels * 1e6 <= _MOST_PIXELS else None
    except Exception as error:  # Pillow's decoders raise errors of nearly any class.
        raise refuse("firm.no_picture") from error
    if upright is None:
        raise refuse("firm.picture_too_large", found=round(megapixels), limit=_MOST_PIXELS / 1e6)
    paper = Image.new("RGB", upright.size, "white")
    paper.paste(upright, mask=upright)
    return paper


def _opened(content: bytes) -> Image.Image:
    """Pillow's own bound on the pixels is below what phones take, and ignores the smaller decoding."""
    if content.startswith(b"\xff\xd8"):
        from PIL.JpegImagePlugin import JpegImageFile

        return JpegImageFile(io.BytesIO(content))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Image.DecompressionBombWarning)
        return Image.open(io.BytesIO(content), formats=_FORMATS)


def _upright(image: Image.Image, longest_side: int) -> Image.Image:
    if image.mode.startswith("I"):  # Of 16 bits, a conversion would keep the lowest 256 values.
        image = ImageOps.exif_transpose(image).convert("I").point(lambda value: value / 256).convert("L")
    image.thumbnail((longest_side, longest_side))
    return ImageOps.exif_transpose(image).convert("RGBA")
