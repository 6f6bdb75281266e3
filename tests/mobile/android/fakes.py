"""Android as the app meets it through python-for-android and pyjnius.

It follows the pinned python-for-android: `PythonActivity.onActivityResult` drops an answer while no listener
is registered, answers and permissions arrive in another thread, and views belong to that thread alone.
"""

import os
import threading
from itertools import count
from types import SimpleNamespace

OK, CANCELLED = -1, 0
SYSTEM_BARS, CUTOUT = 7, 128


class JavaException(Exception):
    pass


class Uri:
    def __init__(self, text):
        self.text = text

    def toString(self):
        return self.text


class Intent:
    ACTION_OPEN_DOCUMENT = "android.intent.action.OPEN_DOCUMENT"
    ACTION_CREATE_DOCUMENT = "android.intent.action.CREATE_DOCUMENT"
    ACTION_SEND = "android.intent.action.SEND"
    CATEGORY_OPENABLE = "android.intent.category.OPENABLE"
    EXTRA_TITLE, EXTRA_STREAM = "android.intent.extra.TITLE", "android.intent.extra.STREAM"
    FLAG_GRANT_READ_URI_PERMISSION = 1

    def __init__(self, action):
        self.action, self.extras, self.marks = action, {}, []
        self.putExtra = self.extras.__setitem__
        self.addCategory = self.setType = self.addFlags = self.marks.append

    @staticmethod
    def createChooser(intent, _title):
        return intent


class Resolver:
    """Each URI's content is a file. A new gallery entry has none until something is written to it."""

    def __init__(self, folder):
        self.folder, self.names, self.gallery, self._numbers = folder, {}, [], count()
        folder.mkdir()

    def file(self, uri):
        return self.folder / uri.text.rpartition("/")[2]

    def document(self, name, content=b""):
        uri = Uri(f"content://documents/{next(self._numbers)}")
        self.names[uri.text] = name
        self.file(uri).write_bytes(content)
        return uri

    def insert(self, _table, _values):
        self.gallery.append(f"content://media/external/images/media/{next(self._numbers)}")
        return Uri(self.gallery[-1])

    def delete(self, uri, _where, _arguments):
        self.gallery.remove(uri.text)

    def query(self, uri, columns, _where, _arguments, _order):
        name = self.names.get(uri.text)
        return name and SimpleNamespace(
            getColumnIndex=columns.index,
            moveToFirst=lambda: True,
            getString=lambda column: {"_display_name": name}[columns[column]],
            close=lambda: None,
        )

    def openFileDescriptor(self, uri, mode):
        try:
            number = os.open(self.file(uri), {"r": os.O_RDONLY, "wt": os.O_WRONLY | os.O_TRUNC}[mode])
        except OSError as error:
            raise JavaException("java.io.FileNotFoundException") from error
        return SimpleNamespace(detachFd=lambda: number)


class View:
    def __init__(self):
        self.padding, self.listener, self.insets = (0, 0, 0, 0), None, {SYSTEM_BARS: (0, 48, 0, 96)}

    def setBackgroundColor(self, _colour):
        _require_ui_thread()

    def setOnApplyWindowInsetsListener(self, listener):
        self.listener = listener

    def setPadding(self, *sides):
        _require_ui_thread()
        self.padding = sides

    def requestApplyInsets(self):
        def of(kinds):
            taken = [sides for kind, sides in self.insets.items() if kind & kinds]
            sides = map(max, zip((0,) * 4, *taken, strict=True))
            return SimpleNamespace(**dict(zip(("left", "top", "right", "bottom"), sides, strict=True)))

        assert self.listener.onApplyWindowInsets(self, SimpleNamespace(getInsets=of))


class Android:
    """The system, which outlives the app's process."""

    def __init__(self, folder):
        self.api, self.resolver, self.content = 35, Resolver(folder), View()
        self.dialogs, self.sent, self.listeners = [], [], []
        self.has_camera_app, self.grants, self.is_in_front = True, [True], True
        self.activity = SimpleNamespace(
            getContentResolver=lambda: self.resolver,
            startActivityForResult=self._start,
            startActivity=self.sent.append,
            findViewById={16908290: self.content}.get,
            moveTaskToBack=lambda _: setattr(self, "is_in_front", False),
        )

    def modules(self):
        def request_permissions(names, callback):
            in_ui_thread(callback, names[: len(self.grants)], self.grants)

        def bind(on_activity_result):
            self.listeners.append(on_activity_result)

        return {
            "android": SimpleNamespace(activity=SimpleNamespace(bind=bind), mActivity=self.activity),
            "android.permissions": SimpleNamespace(
                Permission=SimpleNamespace(WRITE_EXTERNAL_STORAGE="write"),
                request_permissions=request_permissions,
            ),
            "android.runnable": SimpleNamespace(run_on_ui_thread=lambda work: lambda: in_ui_thread(work)),
            "jnius": SimpleNamespace(
                autoclass=self._class,
                cast=lambda _, value: value,
                JavaException=JavaException,
                PythonJavaClass=object,
                java_method=lambda _: lambda method: method,
            ),
        }

    def answer(self, status, uri=None):
        """The user leaves the topmost dialog."""
        _, request = self.dialogs.pop()
        for listener in self.listeners:
            in_ui_thread(listener, request, status, uri and SimpleNamespace(getData=lambda: uri))

    def shoot(self, photo):
        self.resolver.file(self.dialogs[-1][0].extras["output"]).write_bytes(photo)

    def end_app(self):
        self.listeners.clear()

    def _start(self, intent, request):
        if intent.action.endswith("IMAGE_CAPTURE") and not self.has_camera_app:
            raise JavaException("android.content.ActivityNotFoundException")
        self.dialogs.append((intent, request))

    def _class(self, name):
        classes = {
            "org.kivy.android.PythonActivity": SimpleNamespace(mActivity=self.activity),
            "android.os.Build$VERSION": SimpleNamespace(SDK_INT=self.api),
            "android.content.Intent": Intent,
            "android.content.ContentValues": lambda: SimpleNamespace(put={}.__setitem__),
            "android.provider.MediaStore$Images$Media": SimpleNamespace(EXTERNAL_CONTENT_URI="images"),
            "android.net.Uri": SimpleNamespace(parse=Uri),
            "android.R$id": SimpleNamespace(content=16908290),
            "android.graphics.Color": SimpleNamespace(parseColor=lambda text: int(text[1:], 16)),
            "java.lang.String": str,
        }
        if self.api >= 30:
            kinds = SimpleNamespace(systemBars=lambda: SYSTEM_BARS, displayCutout=lambda: CUTOUT)
            classes["android.view.WindowInsets$Type"] = kinds
        if name not in classes:
            raise JavaException(f"Class not found {name}")
        return classes[name]


def in_ui_thread(work, *arguments):
    thread = threading.Thread(target=work, args=arguments, name="ui")
    thread.start()
    thread.join()


def _require_ui_thread():
    assert threading.current_thread().name == "ui"
