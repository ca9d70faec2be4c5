"""PyInstaller's recipe for the desktop bundle. bundle.py runs it, with the icon and the licences ready in build/."""

import sys
from importlib.metadata import version
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules
from PyInstaller.utils.hooks.qt import pyside6_library_info

ROOT = Path(SPECPATH).parent
ICON = {"win32": "qaplayout.ico", "darwin": "qaplayout.icns"}.get(sys.platform)
ICON = ICON and str(ROOT / "build" / ICON)
UNUSED_MODULES = ["tkinter", "readline", "setuptools", "pytest", "hypothesis", "mypy"]
# These would bring in GTK, the QML engine, and Qt's virtual keyboard, which is not under the LGPL.
UNUSED_PLUGINS = ("gtk3", "virtualkeyboard", "qpdf", "qvnc", "eglfs", "linuxfb", "vkkhr", "tuiotouch", "evdev")

# Plugins must go before the analysis, which collects every library that they need.
all_plugins = pyside6_library_info.collect_plugins
pyside6_library_info.collect_plugins = lambda kind: [
    plugin for plugin in all_plugins(kind) if not any(name in Path(plugin[0]).name for name in UNUSED_PLUGINS)
]

analysis = Analysis(
    [str(ROOT / "packaging" / "bundle_entry.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / name), f"qaplayout/bundled/{name}") for name in ("resources", "instances", "docs")]
    + ([(str(ROOT / "build" / "licences"), "licences")] if sys.platform == "darwin" else []),
    hiddenimports=collect_submodules("qaplayout", on_error="raise"),
    excludes=UNUSED_MODULES,
    # numba caches a kernel only if its source is a real file.
    module_collection_mode={"qaplayout.solver": "py"},
)
archive = PYZ(analysis.pure)

# A Windows program either always has a console or never has one, so there are two.
consoles = {"qaplayout": sys.platform != "darwin"}
if sys.platform == "win32":
    consoles["qaplayout-window"] = False
programs = [
    EXE(archive, analysis.scripts, name=name, console=console, icon=ICON, exclude_binaries=True)
    for name, console in consoles.items()
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="qaplayout")

if sys.platform == "darwin":
    PROJECT_TYPE = "qaplayout.project"
    BUNDLE(
        folder,
        name="qaplayout.app",
        icon=ICON,
        bundle_identifier="qaplayout",
        version=version("qaplayout"),
        info_plist={
            "CFBundleDocumentTypes": [{"CFBundleTypeRole": "Editor", "LSItemContentTypes": [PROJECT_TYPE]}],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": PROJECT_TYPE,
                    "UTTypeDescription": "qaplayout project",
                    "UTTypeConformsTo": ["public.json"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["qapl"]},
                }
            ],
        },
    )
