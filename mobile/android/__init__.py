"""Files, sharing and the camera through Android's own dialogs, so the app needs no network and no provider.

The shell and the data folder enter; a `Device` leaves. Start with `device`. It imports on Android only.
"""

from mobile.android.device import AndroidDevice

__all__ = ["AndroidDevice"]
