"""Messages in users' files, which outlast the catalogue and its list of languages."""

from collections.abc import Mapping
from typing import Any

from shared_core import text
from shared_core.text import Message

AS_WRITTEN = "input.as_written"


def dump_message(message: Message) -> dict[str, Any]:
    """Its key and arguments, beside its words in each of today's languages."""
    words: dict[str, Any] = {language: message.text(language) for language in text.LANGUAGES}
    return words if message.key == AS_WRITTEN else {"message": _plain(message), **words}


def load_message(record: Mapping[str, Any]) -> Message | None:
    """By its key if that still gives the stored English, else in whichever languages it was stored."""
    words = {name: value for name, value in record.items() if len(name) == 2 and isinstance(value, str)}
    if not words:
        return None
    try:
        message: Message = _revived(record["message"])
        if message.text("en") == words["en"]:
            return message
    except (LookupError, TypeError, ValueError, AttributeError):
        pass
    fallback = words.get("en") or next(iter(words.values()))
    return Message(AS_WRITTEN, record.get("path"), **dict.fromkeys(text.LANGUAGES, fallback) | words)


def _plain(value: Any) -> Any:
    if isinstance(value, Message):
        arguments = {name: _plain(item) for name, item in value.args.items()}
        return {"key": value.key, **({"path": value.path} if value.path else {}), "args": arguments}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value if isinstance(value, str | int) else float(value) if isinstance(value, float) else str(value)


def _revived(value: Any) -> Any:
    if isinstance(value, Mapping):
        return Message(value["key"], value.get("path"), **{n: _revived(v) for n, v in value["args"].items()})
    return tuple(map(_revived, value)) if isinstance(value, list) else value
