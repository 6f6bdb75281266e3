import io
import random

from PIL import Image
from pypdf import PdfReader

from shared_core import Installation, check, read_cases
from shared_core.case.visits import signed_checksum, visits_of
from shared_core.report.parts.photos import fit_photos, is_reduced
from shared_core.report.pdf import report_pdf
from tests.helpers import changed
from tests.shared_core.report.cases import STOVE
from tests.shared_core.report.test_pdf import pages_of


def noisy(count, size=(1600, 1200)):
    """Coarse shapes under a sensor's grain, of about 600 kB at the app's size and quality."""
    chance, photos = random.Random(1), {}
    grain = Image.frombytes("L", size, chance.randbytes(size[0] * size[1])).convert("RGB")
    for number in range(count):
        shapes = Image.frombytes("RGB", (40, 30), chance.randbytes(3600)).resize(size)
        Image.blend(shapes, grain, 0.15).save(stream := io.BytesIO(), "JPEG", quality=85)
        photos[f"photo-{number}.jpg"] = stream.getvalue()
    return photos


def signed_with(photos):
    data = changed(STOVE, {"inspection": {"date": "2026-03-02", "photos": [{"file": n} for n in photos]}})
    plain = Installation(data).plain
    signature = {"name": "A. Signer", "role": "owner", "verdict": "pass"}
    signature["checksum"] = signed_checksum(plain, visits_of(plain)[0])
    return check(Installation(changed(data, {"inspection.signatures": [signature]}), attachments=photos))


def test_fifty_photos_go_by_mail_and_come_back_with_the_signature(tmp_path, shared_work):
    photos = noisy(50)
    assert sum(map(len, photos.values())) > 25_000_000
    (tmp_path / "r.pdf").write_bytes(content := report_pdf([signed_with(photos)]))
    assert 12_000_000 < len(content) < 15_000_000
    assert "The photos are reduced" in " ".join(pages_of(content))
    (again,) = read_cases(tmp_path / "r.pdf")
    assert set(again.attachments) == set(photos)
    assert all(is_reduced(c) and Image.open(io.BytesIO(c)).width > 1000 for c in again.attachments.values())
    assert "A. Signer" in pages_of(report_pdf([check(again)], short=True))[0]


def test_a_few_photos_stay_as_they_are_and_the_short_form_has_none(tmp_path, shared_work):
    result = signed_with(photos := noisy(3))
    (tmp_path / "r.pdf").write_bytes(content := report_pdf([result]))
    assert read_cases(tmp_path / "r.pdf")[0].attachments == photos
    assert "reduced" not in " ".join(pages_of(content)) and not any(map(is_reduced, photos.values()))
    short = PdfReader(io.BytesIO(report_pdf([result], short=True)))
    assert list(short.attachments) == ["case-1.toml"] and not any(page.images for page in short.pages)
    assert "photos (3)" in " ".join(short.pages[1].extract_text().split())


def test_a_small_photo_leaves_its_room_to_the_others():
    (small,), large = noisy(1, (200, 150)).values(), list(noisy(2).values())
    fitted = fit_photos([*large, small, b"no picture"], 300_000)
    assert 200_000 < sum(copies.size for copies in fitted.values()) <= 300_000
    assert (fitted[small].embedded, fitted[b"no picture"].embedded) == (small, b"no picture")
