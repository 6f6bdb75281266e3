"""Changes to an open IFC file that are made whole or not at all, and taken back later.

This is the one module that reaches into ifcopenshell's transactions, for two things that it does not offer.
They cannot be nested: `begin_transaction` drops the one that a host has open. And `undo` stops halfway at an
element that has been deleted since, as a user of FreeCAD can do between our steps.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from copy import copy

from bim_plugin.ifc.model.building import File


@contextmanager
def one_step(*files: File, kept: bool = True) -> Iterator[None]:
    """Changes in the block are taken back if it fails, or if they are not to be `kept`.

    Within a host's own transaction they become part of that, so its undo takes them back too.
    """
    with ExitStack() as stack:
        for file in files:
            stack.enter_context(_step(file, kept))
        yield


@contextmanager
def _step(file: File, kept: bool) -> Iterator[None]:
    outer, file.transaction = file.transaction, None
    file.begin_transaction()
    is_done = False
    try:
        yield
        is_done = kept
    finally:
        inner = file.transaction
        if not is_done:
            file.transaction = None
            inner.rollback()
        elif outer is None:
            file.end_transaction()
        else:
            outer.operations += inner.operations
        file.transaction = outer


class Changes:
    """Those of the step that is open in a file, for a host whose undo does not know the file."""

    def __init__(self, file: File) -> None:
        self._transaction = file.transaction

    def replay(self, backwards: bool) -> None:
        """One operation at a time, since those on an element that was deleted meanwhile have lapsed."""
        single = copy(self._transaction)
        for operation in self._transaction.operations[:: -1 if backwards else 1]:
            single.operations = [operation]
            with suppress(RuntimeError):
                single.rollback() if backwards else single.commit()
