"""From API 35 an app is drawn under the system bars and the camera's cutout, unless it keeps clear."""

from typing import Any

from android.runnable import run_on_ui_thread
from jnius import PythonJavaClass, autoclass, java_method

from mobile.android.system import System
from mobile.widgets.theme import BAR

_EDGE_TO_EDGE_API = 35
_listeners: list[object] = []
"""Java holds no reference that would keep them alive."""


class _Padder(PythonJavaClass):
    __javainterfaces__ = ("android/view/View$OnApplyWindowInsetsListener",)
    __javacontext__ = "app"

    @java_method("(Landroid/view/View;Landroid/view/WindowInsets;)Landroid/view/WindowInsets;")  # type: ignore[untyped-decorator]
    def onApplyWindowInsets(self, view: Any, insets: Any) -> Any:
        kinds = autoclass("android.view.WindowInsets$Type")
        taken = insets.getInsets(kinds.systemBars() | kinds.displayCutout())
        view.setPadding(taken.left, taken.top, taken.right, taken.bottom)
        return insets


def keep_clear(system: System) -> None:
    """Pad the view around Kivy's surface. Android asks again whenever the tablet is turned."""

    def listen() -> None:
        content = system.activity.findViewById(autoclass("android.R$id").content)
        # The bars are transparent and their symbols white.
        content.setBackgroundColor(autoclass("android.graphics.Color").parseColor(BAR))
        content.setOnApplyWindowInsetsListener(_listeners[-1])
        content.requestApplyInsets()

    if system.api >= _EDGE_TO_EDGE_API:
        _listeners.append(_Padder())
        run_on_ui_thread(listen)()
