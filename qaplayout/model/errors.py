"""The error that users are meant to read, and the limits that raise it."""

MAX_FACILITIES = 1_000
MAX_CELLS = 40_000
MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 500_000_000


class InputError(ValueError):
    """Something the user gave cannot be used. The message says what, where and why."""
