#!/bin/sh
# Adds this bundle to your applications menu and lets it open .qapl files. "--remove" undoes that.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/qaplayout.desktop
icon=$data/icons/hicolor/scalable/apps/qaplayout.svg
type=$data/mime/packages/qaplayout.xml

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon" "$type"
    echo "qaplayout is no longer in the applications menu."
else
    install -D -m 644 "$here/qaplayout.svg" "$icon"
    install -D -m 644 "$here/qaplayout.xml" "$type"
    mkdir -p "$data/applications"
    # A desktop entry escapes these within quotes, and then every backslash once more.
    program=$(printf '%s' "$here/qaplayout" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
    { grep -v '^Exec=' "$here/qaplayout.desktop"; printf 'Exec="%s" %%f\n' "$program"; } >"$entry"
    echo "qaplayout is in the applications menu, and opens .qapl files."
fi
if command -v update-mime-database >/dev/null && [ -d "$data/mime/packages" ]; then
    update-mime-database "$data/mime"
fi
if command -v update-desktop-database >/dev/null && [ -d "$data/applications" ]; then
    update-desktop-database "$data/applications"
fi
