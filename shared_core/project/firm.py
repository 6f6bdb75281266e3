"""What outlasts a job: the firm, its appliances and its chimney systems, in one file of their own."""

import io
import os
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from shared_core.base import limits
from shared_core.base.errors import InputError, refuse
from shared_core.base.files import locked, on_disk, read_bytes, write_bytes
from shared_core.base.letters import without_accents
from shared_core.case.paths import Data
from shared_core.case.tables.site import RuleSetName
from shared_core.case.tables.table import identifier
from shared_core.text import Message

if TYPE_CHECKING:
    from shared_core.report.parts.letterhead import Letterhead

FORMAT = 1
FILE_NAME = "firm.json"
Shelf = Literal["products", "constructions"]
"""As a case calls its appliances and chimney systems."""
Detail = Literal["name", "address", "contact"]
SHELVES: tuple[Shelf, ...] = ("products", "constructions")
DETAILS: tuple[Detail, ...] = ("name", "address", "contact")
_LOGO_PIXELS = 600


class Firm(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True, ser_json_bytes="base64", val_json_bytes="base64")

    format: int = FORMAT
    name: str = ""
    address: str = ""
    contact: str = ""
    rules: RuleSetName | None = None
    """Those with which a new job begins."""
    logo: bytes | None = None
    products: dict[str, Data] = {}
    constructions: dict[str, Data] = {}

    def shelf(self, name: Shelf) -> dict[str, Data]:
        return self.products if name == "products" else self.constructions

    def search(self, shelf: Shelf, query: str) -> list[str]:
        """The names that hold every word, whatever its case and accents."""
        words = without_accents(query).casefold().split()
        names = sorted(self.shelf(shelf), key=str.casefold)
        return [name for name in names if all(word in without_accents(name).casefold() for word in words)]

    def changed(self, **values: object) -> Self:
        return self.model_copy(update=values)

    def keeping(self, shelf: Shelf, entries: Mapping[str, Data | None]) -> Self:
        """Each in place of one with its name. None removes that."""
        replaced = set(map(identifier, entries))
        kept = {name: entry for name, entry in self.shelf(shelf).items() if identifier(name) not in replaced}
        kept |= {name: entry for name, entry in entries.items() if entry is not None}
        return self.changed(**{shelf: kept})

    def with_logo(self, content: bytes) -> Self:
        from shared_core.base.pictures import picture

        stream = io.BytesIO()
        picture(content, _LOGO_PIXELS).save(stream, "PNG")
        return self.changed(logo=stream.getvalue())

    def completed_by(self, other: "Firm") -> Self:
        """With what it lacks."""
        values = {name: getattr(self, name) or getattr(other, name) for name in (*DETAILS, "rules", "logo")}
        return self.changed(**values, **{s: other.keeping(s, self.shelf(s)).shelf(s) for s in SHELVES})

    def letterhead(self) -> "Letterhead | None":
        from shared_core.report.parts.letterhead import Letterhead

        given = Letterhead(self.name, self.address, self.contact, self.logo)
        return given if any(given) else None


class FirmFile(NamedTuple):
    folder: Path

    def load(self) -> Firm:
        path = self.folder / FILE_NAME
        if not on_disk(path).exists():
            return Firm()
        try:
            return firm_in(read_bytes(path, limits.BUNDLE_BYTES))
        except InputError as error:
            if error.is_in_use:
                raise
            raise InputError(Message("firm.damaged", file=str(path), cause=error.problems[0])) from None

    def change(self, change: Callable[[Firm], Firm]) -> Firm:
        """Of the firm as it is stored now, since app and workspace may both be open."""
        with locked(self.folder):
            firm = change(self.load())
            write_bytes(self.folder / FILE_NAME, firm.model_dump_json(indent=1).encode())
        return firm


def firm_in(content: bytes) -> Firm:
    try:
        firm = Firm.model_validate_json(content)
    except ValidationError:
        raise refuse("input.damaged") from None
    if firm.format > FORMAT:
        raise refuse("firm.newer", found=firm.format, known=FORMAT)
    return firm


def own_folder() -> Path:
    """Of this user's jobs and firm on a computer. It is where Kivy puts an app's data."""
    if chosen := os.environ.get("FLUECHECK_DATA"):
        return Path(chosen)
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "fluecheck"
    settings = os.environ.get("APPDATA" if sys.platform == "win32" else "XDG_CONFIG_HOME")
    return Path(settings or Path.home() / ".config").expanduser() / "fluecheck"


def own_letterhead() -> "Letterhead | None":
    return FirmFile(own_folder()).load().letterhead()
