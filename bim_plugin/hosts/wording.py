"""Words that both add-ons put together."""

from collections.abc import Iterable

from bim_plugin.hosts.session import Session
from shared_core.forms.fields import Field
from shared_core.forms.wording import design_choices
from shared_core.text import say

_MOST_NAMES = 5


def names(found: Iterable[str]) -> str:
    distinct = sorted(set(found))
    return ", ".join(distinct[:_MOST_NAMES]) + (", …" if distinct[_MOST_NAMES:] else "")


def typicals(session: Session) -> dict[str, str | None]:
    """What a flue can be designed for, by its wording."""
    classes = design_choices("appliance.typical", session.language).items()
    return {session.say("as_modelled"): None} | {words: name for words, name in classes if name != "other"}


def hint(session: Session, field: Field) -> str:
    """Under a field: an example of an answer, or the figure that is used while it differs from the entry."""
    if field.may_be_left:
        return say("checklist.optional", session.language)
    if field.question and field.example:
        return session.say("for_example", example=field.with_unit(field.example))
    if field.used and field.used != field.text:
        return session.say("in_use", value=field.with_unit(field.used), source=field.source)
    return ""
