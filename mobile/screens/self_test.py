"""The self-test's dialog."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from kivy.metrics import dp

from mobile.background import Worker
from mobile.self_test import Step, has_passed, log_lines, run_self_test, versions
from mobile.widgets.basics import Column, PushButton, Row, Text
from mobile.widgets.icons import Icon
from mobile.widgets.shell import Dialog, Shell
from mobile.widgets.theme import GAP, MARGIN, SMALL, STATUS_COLOURS
from mobile.words import words
from shared_core.report.canvas.drawing import MUTED, RED


def show_self_test(shell: Shell, folder: Path, ended: Callable[[bool], object] | None = None) -> None:
    """Runs it in the background, then shows and prints its outcome. `ended` is told whether it passed."""

    def show(steps: list[Step]) -> None:
        waiting.close()
        shell.open(_outcome(steps))
        print(*log_lines(steps), sep="\n", flush=True)
        if ended:
            ended(has_passed(steps))

    notice = Column(Text(words("self_test.running")), padding=MARGIN)
    waiting = shell.open(Dialog(words("self_test.title"), notice, holds_work=True))
    Worker(shell.complain).submit(partial(run_self_test, folder), show)


def _outcome(steps: list[Step]) -> Dialog:
    faults_first = sorted(steps, key=lambda step: step.fault is None)
    body = Column(*map(_row, faults_first), Text(versions(), SMALL, MUTED), padding=MARGIN, spacing=GAP)
    title = words("self_test.passed") if has_passed(steps) else words("self_test.failed")
    dialog: Dialog = Dialog(title, body, PushButton(words("ok"), lambda: dialog.close(), "primary"))
    return dialog


def _row(step: Step) -> Row:
    status = "pass" if step.fault is None else "fail"
    return Row(
        Icon(status, STATUS_COLOURS[status]),
        Column(Text(words.of(step.title)), Text(step.cause(words.language), SMALL, RED)),
        spacing=dp(12),
    )
