"""What the user has said about their files, which settles what a reader would otherwise guess."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path

from ..util.errors import InputError
from .tags.tag_map import TagMap


@dataclass
class Hints:
    """The user's options for files that are read together. `read_lexicon` explains the fields."""

    encoding: str | None = None
    tag_map: str | PathLike[str] | None = None
    format: str | None = None
    columns: str | Sequence[str] | None = None
    tagset: str | None = None
    lang: str | None = None
    # Filled while reading, so that a list of `N` and `V` joins the tagset of the files beside it.
    own_tags: set[str] = field(default_factory=set, init=False)

    def __post_init__(self) -> None:
        if self.tagset not in (None, "ud", "own"):
            raise InputError(f"the tagset is ud or own, not {self.tagset!r}")

    @cached_property
    def tags(self) -> TagMap:
        """The user's tag map, read on first use; an empty one if none was given."""
        return TagMap.from_disk(Path(self.tag_map), self.encoding) if self.tag_map else TagMap()
