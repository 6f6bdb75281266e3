"""These fail when ifcopenshell's transactions change, also if it comes to offer what we do by hand."""

import ifcopenshell
import pytest

from bim_plugin.ifc.model.transactions import Changes, one_step


@pytest.fixture
def file():
    file = ifcopenshell.file(schema="IFC4")
    for name in ("first", "second"):
        file.create_entity("IfcMaterial", Name=name)
    return file


def names(file):
    return sorted(material.Name for material in file.by_type("IfcMaterial"))


def rename_both(file):
    file.by_id(1).Name, file.by_id(2).Name = "one", "two"


def test_the_library_cannot_nest_transactions(file):
    file.begin_transaction()
    rename_both(file)
    file.begin_transaction()
    file.end_transaction()
    file.discard_transaction()
    assert names(file) == ["one", "two"]


def test_the_librarys_undo_stops_at_a_deleted_element(file):
    with one_step(file):
        rename_both(file)
    file.remove(file.by_id(2))
    with pytest.raises(Exception, match=r"undo|not found"):
        file.undo()
    assert names(file) == ["one"]


@pytest.mark.parametrize("kept", [True, False])
def test_a_step_within_a_hosts_transaction_is_undone_with_it(file, kept):
    file.begin_transaction()
    rename_both(file)
    with one_step(file, kept=kept):
        file.create_entity("IfcMaterial", Name="ours")
    file.end_transaction()
    assert names(file) == (["one", "ours", "two"] if kept else ["one", "two"])
    file.undo()
    assert names(file) == ["first", "second"] and not file.history


def test_changes_are_replayed_past_a_deleted_element(file):
    with one_step(file):
        changes = Changes(file)
        rename_both(file)
    file.remove(file.by_id(2))
    changes.replay(backwards=True)
    assert names(file) == ["first"]
    changes.replay(backwards=False)
    assert names(file) == ["one"]
