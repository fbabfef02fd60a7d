"""The vars that say what a project folder is made from. Weasel forgets them between runs."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..files.atomic import write_json
from .workspace import Workspace, read_json

log = logging.getLogger(__name__)

# The value that takes back an earlier file or setting.
NOTHING = "none"


@contextmanager
def choices(workspace: Workspace, treebank: str = "") -> Iterator[Callable[..., str]]:
    """Yield a function that remembers a var's value between runs, and save them on success.

    Naming another treebank starts afresh, since the old one's text and language will not suit it.
    """
    noted = read_json(workspace.choices) if workspace.choices.exists() else {}
    if treebank and treebank != noted.get("treebank"):
        noted = {}

    def recall(name: str, given: str, default: str = "") -> str:
        """Return the value given, or else the one remembered, or else the default."""
        if given:
            noted[name] = given
        elif noted.get(name, default) not in (default, NOTHING):
            log.info("Keeping to this folder's %s: %s", name, noted[name])
        value = noted.get(name, default)
        return default if value == NOTHING else value

    yield recall
    write_json(workspace.choices, noted)
