"""A report or a case that was written from a model, as answers: what people typed, and no old geometry."""

from dataclasses import replace

from shared_core.answers.answer import Answer, Said, load_answers
from shared_core.answers.conflicts import UNSURE
from shared_core.answers.element_match import subject_of
from shared_core.answers.recording import record_answers, with_outlet
from shared_core.case.comparing import comparable_value
from shared_core.case.installation import Installation
from shared_core.case.paths import leaves, value_at
from shared_core.text import Message

_NO_GEOMETRY = ("site.altitude_m", "appliance.nominal.", "appliance.fuel", "appliance.modulating")
_NEVER_TYPED = ("assumed", "name", "element", "elements")
_LISTED_ANEW = ("flue.outlet.openings.", "flue.outlet.neighbours.", "site.storeys.")
"""Release 1.0.0 listed other entries here, so these differ though the model has not changed."""


def as_said(overlay: Installation) -> Installation:
    """Any other overlay stays as it is."""
    if isinstance(overlay, Said) or overlay.modelled is None:
        return overlay
    subject, model = subject_of(overlay), overlay.modelled
    model_alone = Installation(model, centres=overlay.centres)
    overlay.case  # noqa: B018  # A fault in it is told here, with its file.
    answers = record_answers(model_alone, overlay, subject, lambda source: source.origin != "model")
    if overlay.place:
        answers = with_outlet(model_alone, answers, overlay, subject)
    if overlay.known != "whole":
        answers = [replace(answer, replaced=overlay.replaced.get(answer.path)) for answer in answers]
    if overlay.known == "doubtful":
        # In a case of release 1.0.0, a figure that someone edited looks like one of the model's.
        figures = (pair for pair in leaves(model) if pair[0].startswith(_NO_GEOMETRY))
        answers += [
            Answer(p, value, subject, replaced=UNSURE) for p, value in figures if not p.endswith(_NEVER_TYPED)
        ]
    answers += lost_answers(overlay)
    return Said(
        overlay.data,
        attachments=overlay.attachments,
        file=overlay.file,
        modelled=model,
        known=overlay.known,
        answers=[replace(answer, file=overlay.file) for answer in answers],
    )


def lost_answers(installation: Installation) -> list[Answer]:
    return [answer for loss in installation.lost for answer in load_answers(loss.answers, installation.file)]


def left_behind(document: Installation, final: Installation) -> list[Message]:
    """A warning of the first values that were taken for the old model's, and differ from the new one's."""
    paths = [
        path
        for path, value in leaves(document.modelled if document.known == "doubtful" else None)
        if not path.endswith(_NEVER_TYPED) and not path.startswith(_LISTED_ANEW)
        if all(
            comparable_value(value_at(data, path)) != comparable_value(value)
            for data in (final.data, final.plain)
        )
    ]
    return [Message("answers.left_behind", keys=tuple(paths[:6]))] if paths else []
