"""A dictionary's stems and affixes, as a glosser counts them."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence

from ..formats.seeds.dictionaries.headwords import Headword
from .morphs import Listed, Unit


def listed_units(headwords: Sequence[Headword], used: Container[str]) -> Iterator[Listed]:
    """Yield each sense of each headword, in the language that has most of the `used` glosses."""
    languages = Counter[str]()
    for headword in headwords:
        for language, glosses in headword.glosses.items():
            # With no glossed text to go by, the fullest language wins.
            languages[language] += 1 + len(headwords) * any(gloss in used for gloss in glosses)
    language = max(languages, key=languages.__getitem__, default="")
    for headword in headwords:
        morpheme = headword.forms[0].strip("-*")
        start, _, end = morpheme.partition(morpheme.strip("=") or morpheme or "=")
        for gloss in dict.fromkeys(headword.glosses.get(language, ())):
            # A circumfix, `t-...-se`, is used through its allomorphs, which are its two halves.
            if "..." in morpheme or "…" in morpheme:
                halves = (form for form in headword.forms[1:] if form.strip("-=").isalpha())
                yield from ((Unit(half.strip("-"), gloss), (half,)) for half in halves)
            elif morpheme and gloss.strip("-="):
                yield Unit(morpheme, start + gloss.strip("-=") + end), tuple(headword.forms)
