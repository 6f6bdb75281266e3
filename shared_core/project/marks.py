"""The answers that say which elements are a flue, an appliance or a wall to size."""

from dataclasses import replace

from shared_core.answers.answer import ADDRESS, APPLIANCE, FLUE, READING, Answer, Subject
from shared_core.case.losses import listed
from shared_core.project.actions import Mark
from shared_core.project.job import Job


def on_reading(job: Job) -> list[str]:
    """All that changes how its model is read."""
    return sorted(repr(answer.value) for answer in (*job.answers, *job.lost) if answer.path in READING)


def marked(job: Job) -> list[str]:
    marks = (answer for answer in job.answers if answer.path in ADDRESS)
    return [guid for mark in marks for guid in listed({mark.path: mark.value}, mark.path)]


def with_mark(job: Job, action: Mark) -> Job:
    guids = action.elements
    if action.role == "appliance":
        marks = [Answer(APPLIANCE, guids[0], Subject(appliance=guids[0]))]
    elif action.role == "wall":
        marks = [Answer(FLUE, [guid], Subject(flue=(guid,), around=(guid,))) for guid in guids]
    else:
        marks = [Answer(FLUE, guids, Subject(flue=tuple(guids)))]
    return replace(job, answers=[*job.answers, *marks])


def without_mark(job: Job, guid: str) -> Job:
    """No answer goes on naming the element, or it would be found by that."""

    def left(answer: Answer) -> list[Answer]:
        whose = answer.installation
        if whose is None or guid not in whose.elements:
            return [answer]
        whose = _without(whose, guid)
        value = (
            [one for one in listed({FLUE: answer.value}, FLUE) if one != guid]
            if answer.path == FLUE
            else answer.value
        )
        is_gone = not whose.elements or (answer.path in ADDRESS and value in ([], guid))
        return [] if is_gone else [replace(answer, installation=whose, value=value)]

    answers, lost = ([one for answer in group for one in left(answer)] for group in (job.answers, job.lost))
    return replace(job, answers=answers, lost=lost)


def _without(subject: Subject, guid: str) -> Subject:
    return subject._replace(
        appliance="" if subject.appliance == guid else subject.appliance,
        flue=tuple(one for one in subject.flue if one != guid),
        chimney=tuple(one for one in subject.chimney if one != guid),
        names=tuple(pair for pair in subject.names if guid not in pair),
    )
