"""The user's `--tier ROLE=NAME`, which holds for every file that one call reads."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from ...util.errors import InputError
from .model import ROLES

Tiers = str | Iterable[str] | Mapping[str, str] | None

# Text, seeds, treebanks and gold reach their readers by many ways, and all need the same answer.
_given: ContextVar[tuple[str, ...]] = ContextVar("tiers", default=())


@contextmanager
def choosing_tiers(tiers: Tiers) -> Iterator[None]:
    """Give roles to tiers for this block, as `ROLE=NAME` or a dict. None changes nothing."""
    if isinstance(tiers, Mapping):
        tiers = [f"{role}={name}" for role, name in tiers.items()]
    pairs = (tiers,) if isinstance(tiers, str) else tuple(tiers or given_tiers())
    for pair in pairs:
        if not isinstance(pair, str):
            raise TypeError(f"each tier must be a str, ROLE=NAME, not {type(pair).__name__}")
        if "=" not in pair or pair.partition("=")[0] not in ROLES:
            raise InputError(f"--tier is ROLE=NAME, with a role of {', '.join(ROLES)}: {pair!r}")
    token = _given.set(pairs)
    try:
        yield
    finally:
        _given.reset(token)


def given_tiers() -> tuple[str, ...]:
    """Return the choices in force, each as `ROLE=NAME`."""
    return _given.get()


def chosen_tiers(aliases: Mapping[str, Iterable[str]], path: Path) -> dict[str, list[str]]:
    """Return a file's tiers that the user named, by role. `ROLE=` names none.

    `aliases` has each tier's name, with any others that it answers to.
    """
    asked: dict[str, list[str]] = {}
    for role, _, name in (pair.partition("=") for pair in given_tiers()):
        asked.setdefault(role, []).append(name)
    chosen = {}
    for role, names in asked.items():
        chosen[role] = [tier for tier, own in aliases.items() if {tier, *own} & {*names} - {""}]
        if not chosen[role] and "" not in names:
            cause = f"has no tier {names[0]!r} for {role}. Its tiers are {', '.join(aliases)}"
            raise InputError(cause, path)
    return chosen
