"""The one error that users are meant to see, and the limits that raise it."""

from os import PathLike

MAX_WORD_LENGTH = 10_000
MAX_ATTRIBUTES = 5_000
MAX_UNPACKED_BYTES = 16 * 2**30


class InputError(ValueError):
    """A file or setting that cannot be used. The message says where and why."""

    def __init__(
        self, cause: str, path: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        place = f"{path}, line {line}" if line else path
        super().__init__(f"{place}: {cause}" if path else cause)
