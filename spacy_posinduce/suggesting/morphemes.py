"""Choosing the morphemes that are most worth glossing."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..formats.annotated.conllu import Record
from ..formats.annotated.glossed import analysis_of, is_gap
from ..glossing.model import Glosser
from ..util.spelling import is_wordlike, lower

_EXAMPLES = 5


class Wanted(NamedTuple):
    morpheme: str  # with the hyphen of an affix
    guess: str
    uses: int
    examples: str


def wanted_morphemes(records: Iterable[Record], glosser: Glosser) -> list[Wanted]:
    """List the analysed sentences' morphemes that the glosser lacks, the commonest first."""
    words: dict[str, Counter[str]] = defaultdict(Counter)
    guesses: dict[str, Counter[str]] = defaultdict(Counter)
    for word in (word for record in records for word in record.words if is_wordlike(word.form)):
        if (analysis := analysis_of(word)).is_aligned:
            for form, morpheme, gloss in zip(
                analysis.marked(analysis.morphemes), *analysis, strict=True
            ):
                if not glosser.morphs.units(morpheme):
                    words[lower(form)][lower(word.form)] += 1
                    guesses[lower(form)].update([] if is_gap(gloss) else [gloss])
    found = [
        Wanted(form, _commonest(guesses[form], 1), own.total(), _commonest(own, _EXAMPLES))
        for form, own in words.items()
    ]
    return sorted(found, key=lambda wanted: -wanted.uses)


def _commonest(counts: Counter[str], n: int) -> str:
    return " ".join(name for name, _ in counts.most_common(n))
