"""Writes a file whole or not at all."""

import errno
import os
import secrets
import stat
from contextlib import suppress
from pathlib import Path

from qaplayout.model.errors import InputError

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.ENOENT: "its folder does not exist",
    errno.EISDIR: "it is a folder",
    errno.EACCES: "it is write-protected, or open in another program",
}


def write_atomically(path: Path | str, data: bytes) -> None:
    """After a failure, a kill or a power cut, `path` holds either its old content or all of `data`."""
    try:
        target = Path(os.path.realpath(path))
        old = _status(target)
        if old is None or stat.S_ISREG(old.st_mode):
            _replace(target, old, data)
        else:
            # A pipe or a device must stay what it is.
            target.write_bytes(data)
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()
        raise InputError(f"{path} could not be written: {cause}.") from error


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def _replace(target: Path, old: os.stat_result | None, data: bytes) -> None:
    # Renaming asks only the folder's permission, and would overrule the file's.
    if old is not None and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            if old is not None:
                _take_permissions(draft, old)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise
    _sync_folder(target.parent)


def _take_permissions(draft: Path, old: os.stat_result) -> None:
    """As far as this user and this file system allow: only root gives files away, and FAT has no modes."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(draft, owner, group)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


def _sync_folder(folder: Path) -> None:
    """Makes the rename outlast a power cut. Windows and some network drives cannot, and save all the same."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
