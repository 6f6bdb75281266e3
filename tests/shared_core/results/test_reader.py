"""What the reader relies on in pydantic."""

from pydantic import BaseModel

from shared_core import validate
from shared_core.case.tables.flue import Flue
from shared_core.results.reader import read_keys, watched
from tests.helpers import sample


def test_a_model_has_just_the_slots_that_the_reader_fills():
    slots = {"__dict__", "__pydantic_fields_set__", "__pydantic_extra__", "__pydantic_private__"}
    assert set(BaseModel.__slots__) == slots
    assert Flue().__pydantic_private__ is None


def test_a_watched_table_shares_the_schema_of_its_class():
    flue = watched(Flue(operation="dry"))
    assert isinstance(flue, Flue) and type(flue).__pydantic_serializer__ is Flue.__pydantic_serializer__


def test_writing_out_and_comparing_read_no_key():
    case = validate(sample("wood-stove"))
    first, second = watched(case), watched(case)
    assert second.flue.chimney
    assert first.as_data() == case.as_data() and first == second
    assert not read_keys(first)


def test_what_is_read_of_a_copy_is_read_of_its_original():
    flue = watched(Flue(operation="dry", safety_factor=1.5))
    copy = flue.model_copy(update={"safety_factor": 2.0})
    assert (copy.operation, copy.safety_factor, copy.pressure) == ("dry", 2.0, None)
    assert read_keys(flue) == {"operation", "safety_factor"}
