"""Whether Qt can start here. It aborts with a misleading message when it cannot, so this is asked first.

The launcher uses this module before anything is installed: it imports only the standard library.
"""

from __future__ import annotations

import ctypes
import importlib.util
import os
import shlex
import shutil
import sys
from pathlib import Path

DRAWING_PACKAGES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libzstd.so.1": "libzstd1",
}
"""The system libraries that Qt needs even without a window, and Debian's package for each."""

WINDOW_PACKAGES = {
    **DRAWING_PACKAGES,
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxcb.so.1": "libxcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def window_obstacle(command: str = "qaplayout", file: str = "flows.csv") -> str:
    """Why the window cannot open and what to do about it, or nothing."""
    if not has_display():
        return (
            "There is no display, so the window cannot open. The command line needs none:\n\n"
            f"    {command} solve {shlex.quote(file)} -o report.pdf"
        )
    return library_advice(missing_libraries(window=_platform() == "xcb"))


def has_display() -> bool:
    platform = _platform()
    if not sys.platform.startswith("linux") or platform not in ("xcb", "wayland"):
        return True
    return platform == "wayland" or (bool(os.environ.get("DISPLAY")) and _x_server_answers())


def _platform() -> str:
    """The Qt platform plugin that the environment asks for."""
    asked = os.environ.get("QT_QPA_PLATFORM", "").split(";")[0].split(":")[0]
    if asked and not asked.startswith("wayland"):
        return asked
    socket = os.environ.get("WAYLAND_DISPLAY") or ("wayland-0" if asked else "")
    return "wayland" if socket and Path(os.environ.get("XDG_RUNTIME_DIR", "/"), socket).exists() else "xcb"


def _x_server_answers() -> bool:
    if not _loads("libxcb.so.1"):
        return True  # The check of the libraries has the better advice.
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # The connection stays open: an X server resets when its last client leaves, just as Qt would arrive.
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))


def missing_libraries(qt_folder: Path | None = None, window: bool = True) -> list[str]:
    """The system libraries that the PySide6 in `qt_folder`, or else this Python's, cannot find."""
    if not sys.platform.startswith("linux"):
        return []
    if qt_folder is None and (spec := importlib.util.find_spec("PySide6")) and spec.origin:
        qt_folder = Path(spec.origin).parent
    if qt_folder is not None:
        plugin = qt_folder / "Qt/plugins/platforms" / ("libqxcb.so" if window else "libqoffscreen.so")
        # A Qt that is not from a wheel has its plugins elsewhere, and brings its own libraries.
        if not plugin.exists() or _loads(str(plugin)):
            return []
    return [library for library in (WINDOW_PACKAGES if window else DRAWING_PACKAGES) if not _loads(library)]


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_command(libraries: list[str]) -> list[str] | None:
    """What root runs to install them, where the package manager is a known one."""
    if shutil.which("apt-get"):
        return ["apt-get", "install", "-y", *(WINDOW_PACKAGES[library] for library in libraries)]
    for manager in filter(shutil.which, ("dnf", "zypper")):
        return [manager, "install", "-y", *(f"{library}()(64bit)" for library in libraries)]
    return None


def library_advice(libraries: list[str]) -> str:
    if not libraries:
        return ""
    command = install_command(libraries)
    remedy = f"them with:\n\n    sudo {shlex.join(command)}" if command else "the packages that hold them."
    return f"Qt needs system libraries that are missing here: {', '.join(libraries)}. Install {remedy}"
