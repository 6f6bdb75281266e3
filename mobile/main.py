"""`fluecheck-site`, and `fluecheck-app` without a console. On Android this file is the program's entry."""

import argparse
import gc
import logging
import os
import sys
import tempfile
import traceback
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mobile.app import SiteApp

LOG_NAME = "fluecheck-app.log"


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="fluecheck-site", description="Checks a fireplace and its flue on site."
    )
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        help="a case file, report, inspection, analyser's file or backup to open",
    )
    parser.add_argument(
        "--lang", choices=("de", "en"), type=str.lower, help="default: as last time, else the locale's"
    )
    parser.add_argument(
        "--self-test", action="store_true", help="run the self-test and end, with status 1 if it fails"
    )
    arguments = parser.parse_args()
    configure_kivy()
    from mobile.app import SiteApp

    app = SiteApp(arguments.file, arguments.lang)
    if arguments.self_test:
        raise SystemExit(0 if _run_with_self_test(app, stays_open=False) else 1)
    if _android_asks_for_self_test():
        _run_with_self_test(app, stays_open=True)
    else:
        app.run()


def main_without_console() -> None:
    """Windows gives such a program no streams. They go to a file, which a message names if the app stops."""
    if sys.stdout and sys.stderr:
        main()
        return
    log = Path(tempfile.gettempdir()) / LOG_NAME
    sys.stdout = sys.stderr = log.open("w", buffering=1, encoding="utf-8", errors="backslashreplace")
    try:
        main()
    except SystemExit as end:
        if end.code:
            _point_to(log)
        raise
    except Exception:
        traceback.print_exc()
        _point_to(log)
        raise SystemExit(1) from None


def configure_kivy() -> None:
    """Before anything else imports Kivy."""
    # A screen is some 80,000 objects. At Python's own pace, half the time would go into collecting them.
    gc.set_threshold(30_000, 5, 10)
    for name, value in {
        "KIVY_NO_ARGS": "1",
        "KIVY_NO_FILELOG": "1",
        "KIVY_NO_CONFIG": "1",
        "KIVY_LOG_MODE": "PYTHON",
    }.items():
        os.environ.setdefault(name, value)
    try:
        from kivy.config import Config
    except ModuleNotFoundError:
        print('fluecheck-site needs Kivy: pip install "fluecheck[mobile]"', file=sys.stderr)
        raise SystemExit(2) from None
    # Kivy reports it as critical that a desktop has no xclip, which the app does not need.
    logging.getLogger("kivy").addFilter(lambda record: "utbuffer" not in str(record.msg))
    Config.set("kivy", "exit_on_escape", "0")
    Config.set("input", "mouse", "mouse,disable_multitouch")
    Config.set("postproc", "double_tap_time", "500")
    Config.set("graphics", "width", "1024")
    Config.set("graphics", "height", "700")


def _android_asks_for_self_test() -> bool:
    """Android passes no arguments, but `am start --ez self_test true` puts an extra into the intent."""
    from kivy.utils import platform

    if platform != "android":
        return False
    from jnius import autoclass

    intent = autoclass("org.kivy.android.PythonActivity").mActivity.getIntent()
    return bool(intent and intent.getBooleanExtra("self_test", False))


def _run_with_self_test(app: "SiteApp", stays_open: bool) -> bool:
    """Whether it passed. It has not if the window was closed before its end."""
    from kivy.clock import Clock

    from mobile.screens.self_test import show_self_test

    passed = False

    def ended(outcome: bool) -> None:
        nonlocal passed
        passed = outcome
        if not stays_open:
            Clock.schedule_once(lambda _: app.stop(), 1)  # By then the outcome has been drawn.

    app.bind(on_start=lambda _: show_self_test(app.shell, app.folder, ended))
    app.run()
    return passed


def _point_to(log: Path) -> None:
    """In a box of Windows' own, since Kivy may be what failed."""
    if sys.platform == "win32":
        import ctypes

        from shared_core.text import say, system_language

        error_icon = 0x10
        text = say("app.self_test.stopped", system_language(), file=str(log))
        ctypes.windll.user32.MessageBoxW(None, text, "fluecheck", error_icon)


if __name__ == "__main__":
    main()
