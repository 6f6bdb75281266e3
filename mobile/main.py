"""`fluecheck-site`. On Android this file is the program's entry."""

import argparse
import gc
import logging
import os
import sys
from pathlib import Path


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
    arguments = parser.parse_args()
    configure_kivy()
    from mobile.app import SiteApp

    SiteApp(arguments.file, arguments.lang).run()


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
    Config.set("graphics", "width", "1024")
    Config.set("graphics", "height", "700")


if __name__ == "__main__":
    main()
