"""What a store holds, without the app."""

import io

from PIL import Image

from mobile.jobs.exchange import view_of
from mobile.jobs.first_visit import unvisited
from mobile.jobs.store import NewJob
from shared_core import Installation
from shared_core.case.paths import value_at
from tests.helpers import changed, sample


def stove(values=None):
    design = Installation(sample("wood-stove")).portable()
    return NewJob(unvisited(design, Installation(changed(design, values or {})), design["name"]))


def stored_case(store, id):
    return view_of(store.read(id)[0]).installations[0]


def stored_value(store, id, path):
    return value_at(stored_case(store, id).plain, path)


def photo(colour="grey"):
    stream = io.BytesIO()
    Image.new("RGB", (40, 30), colour).save(stream, "JPEG")
    return stream.getvalue()
