"""The option `--tier`, for every command that may be given interlinear text."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Option

_HELP = "ROLE=NAME: the tier of text, words, morphemes, glosses, tags or translation. Repeats."
_Tiers = Annotated[list[str] | None, Option(help=_HELP)]


def with_tiers(command: Callable[..., None]) -> Callable[..., None]:
    """Wrap a command that reads text, as its --encoding shows, so that it takes --tier."""
    signature = inspect.signature(command)
    if "encoding" not in signature.parameters:
        return command

    @wraps(command)
    def choosing(tier: list[str] | None = None, **options: Any) -> None:
        from ..formats.interlinear.choices import choosing_tiers

        with choosing_tiers(tier):
            command(**options)

    tier = inspect.Parameter(
        "tier", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_Tiers
    )
    choosing.__signature__ = signature.replace(parameters=[*signature.parameters.values(), tier])  # type: ignore[attr-defined]
    choosing.__annotations__ = command.__annotations__ | {"tier": _Tiers}
    return choosing
