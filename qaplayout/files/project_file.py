"""Saves and opens .qapl files. They are plain JSON: opening one runs nothing and reads no other file."""

import codecs
from pathlib import Path

import msgspec

from qaplayout.files.atomic import write_atomically
from qaplayout.files.qapl import schema
from qaplayout.files.qapl.json_text import json_text
from qaplayout.files.qapl.reading import project_of
from qaplayout.files.qapl.writing import project_record
from qaplayout.model.errors import MAX_UNPACKED_BYTES, InputError
from qaplayout.model.project import Project

MAX_PROJECT_BYTES = MAX_UNPACKED_BYTES
"""A project gathers several files and is not packed, so the limit of one input file would be too low."""


def encode(project: Project) -> bytes:
    return json_text(project_record(project))


def decode(data: bytes, source_name: str) -> Project:
    if len(data) > MAX_PROJECT_BYTES:
        raise _too_large(source_name)
    data = data.removeprefix(codecs.BOM_UTF8)
    _check_header(data, source_name)
    try:
        return project_of(msgspec.json.decode(data, type=schema.Project))
    except InputError as error:
        raise InputError(f"{source_name} is damaged, in {error}") from None
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise InputError(f"{source_name} is damaged: {_plainly(error)}.") from None


def save_project(project: Project, path: Path | str) -> None:
    data = encode(project)
    try:
        decode(data, "The new file")
    except InputError as error:
        raise InputError(f"{path} was left as it is, as it would not have opened again. {error}") from None
    write_atomically(path, data)


def load_project(path: Path | str) -> Project:
    file = Path(path)
    try:
        if file.stat().st_size > MAX_PROJECT_BYTES:
            raise _too_large(file.name)
        data = file.read_bytes()
    except OSError as error:
        raise InputError(f"{path} could not be opened: {(error.strerror or str(error)).lower()}.") from error
    return decode(data, file.name)


def _check_header(data: bytes, source_name: str) -> None:
    try:
        header = msgspec.json.decode(data, type=schema.Header)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        if schema.FORMAT.encode() in data:
            raise InputError(f"{source_name} is damaged: {_plainly(error)}.") from None
        header = schema.Header()
    if header.format != schema.FORMAT:
        raise InputError(f"{source_name} is {'not a qaplayout project' if data else 'empty'}.")
    if header.version > schema.VERSION:
        raise InputError(
            f"{source_name} was saved by a newer qaplayout, in file version {header.version}. "
            f"This one reads up to version {schema.VERSION}: update it to open the file."
        )
    if header.version < 1:
        raise InputError(f"{source_name} is damaged: it does not say which version it is.")


def _plainly(error: Exception) -> str:
    if isinstance(error, RecursionError):
        return "its brackets are nested too deeply"
    if isinstance(error, UnicodeDecodeError) or "UTF-8" in str(error):
        return "its text is not UTF-8"
    if "truncated" in str(error):
        return "it ends too early, as after an interrupted copy"
    return str(error).replace(" - at `$.", ", in `").replace("`", "")


def _too_large(source_name: str) -> InputError:
    return InputError(
        f"{source_name} is larger than the limit of {MAX_PROJECT_BYTES // 10**6} MB for a project."
    )
