"""Photos as a job keeps them."""

import hashlib
import io
import re

from shared_core.base.pictures import picture
from shared_core.report.parts.photos import is_reduced

LONGEST_SIDE = 1600


def prepared(content: bytes) -> tuple[str, bytes]:
    """A JPEG with a name that follows from its content, so that no two visits give one name twice."""
    image = picture(content, LONGEST_SIDE)
    stream = io.BytesIO()
    image.save(stream, "JPEG", quality=85)
    return _name_of(stream.getvalue()), stream.getvalue()


def is_prepared(name: str, content: bytes) -> bool:
    """A large report holds smaller copies, under the names that were signed."""
    if re.fullmatch(r"photo-[0-9a-f]{12}\.jpg", name) and is_reduced(content):
        return bool(picture(content, LONGEST_SIDE))
    return name == _name_of(content)


def _name_of(content: bytes) -> str:
    return f"photo-{hashlib.sha256(content).hexdigest()[:12]}.jpg"
