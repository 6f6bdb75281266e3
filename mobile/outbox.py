"""Files for others: made one after another in the background, whichever screen is shown by then."""

from collections.abc import Callable

from mobile.background import Queue
from mobile.device import Device
from mobile.jobs.exchange import Document
from mobile.widgets.basics import Action
from mobile.widgets.shell import Shell
from mobile.words import words
from shared_core import InputError


class Outbox:
    def __init__(self, shell: Shell, device: Device) -> None:
        self.shell, self.device = shell, device
        self.queue = Queue(self._failed)
        self._orders: list[tuple[object, Action]] = []
        """What is being made, the oldest first, each with the way to remove its notice."""

    def make(self, notice: str, work: Callable[[], Document], order: object = None) -> None:
        """A second tap for the same `order` makes no second file."""
        order = order or notice
        if all(order != other for other, _ in self._orders):
            self._orders.append((order, self.shell.tell(notice)))
            self.queue.submit(work, self._made)

    def _made(self, document: Document) -> None:
        self._orders.pop(0)[1]()
        self.device.share(document)
        if document.warnings:
            self.shell.inform(document.name, "\n".join(map(words.of, document.warnings)))

    def _failed(self, error: InputError) -> None:
        self._orders.pop(0)[1]()
        self.shell.complain(error, words("record.not_written"))
