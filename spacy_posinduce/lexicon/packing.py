"""A lexicon in the native container. Each version only added parts, so none needs a migration."""

from pathlib import Path

from ..files import native
from ..formats import notation
from ..formats.seeds.entries import SOURCES
from ..tokenizing.tokenization import Tokenization
from .evidence import Evidence
from .guesser.model import Guesser
from .hmm.model import Transitions
from .lemmas.model import Lemmas
from .lexicon import Lexicon
from .ranking import Ranking

_FOLDS_MARKS = "folds marks"


def lexicon_to_bytes(lexicon: Lexicon, with_evidence: bool = True) -> bytes:
    """Serialize a lexicon and its models as the bytes of a native file."""
    parts: native.Parts = {
        "words": lexicon.words,
        "inventory": lexicon.inventory,
        "counts": lexicon.counts,
        "sources": lexicon.sources,
        "options": [_FOLDS_MARKS] if lexicon.folds_marks else [],
        **lexicon.listed.to_parts("listed"),
        **(lexicon.scores.to_parts("scores") if lexicon.scores else {}),
    }
    evidence = lexicon.evidence if with_evidence else None
    extras = lexicon.guesser, lexicon.transitions, evidence, lexicon.lemmas, lexicon.tokenization
    for extra in extras:
        parts |= extra.to_parts() if extra else {}
    return native.pack("lexicon", parts)


def lexicon_from_native(source: Path | bytes) -> Lexicon:
    """Load a lexicon from a native file or its bytes, and check that its parts fit together."""
    with native.unpack("lexicon", source) as parts:
        words, inventory, sources = parts["words"], parts["inventory"], parts["sources"]
        size = len(words), len(inventory)
        listed = Ranking.from_parts(parts, "listed", *size)
        native.require(all(map(notation.parse, inventory)), "readings")
        native.require(sources.shape == (len(words),) and (sources < len(SOURCES)).all(), "sources")
        native.require(parts["counts"].shape == listed.ids.shape, "counts")
        return Lexicon(
            words,
            inventory,
            listed,
            parts["counts"],
            sources,
            Ranking.from_parts(parts, "scores", *size) if "scores.ids" in parts else None,
            Guesser.from_parts(parts, *size) if "endings" in parts else None,
            Transitions.from_parts(parts, len(inventory)) if "states" in parts else None,
            Evidence.from_parts(parts, len(words)) if "clues" in parts else None,
            Lemmas.from_parts(parts) if "lemmas.given" in parts else None,
            Tokenization.from_parts(parts) if "cutting" in parts else None,
            _FOLDS_MARKS in parts.get("options", ()),
        )
