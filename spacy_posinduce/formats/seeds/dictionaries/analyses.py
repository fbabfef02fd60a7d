"""One analysis from a finite-state analyser: `house<n><pl>` or `house+N+Pl`."""

import re

from ...tags.names import APERTIUM, GIELLA
from .collecting import Collector

_BRACKETED_UNIT = re.compile(r"\+?((?:\\.|[^<\\])*)((?:<[^<>]+>)+)")
# Flag diacritics, and the raised numbers that tell homographs apart.
_NOT_SPELLING = re.compile(r"@[A-Z]\.[^@]*@|(?<=[^\W\d])[¹²³⁴-⁹]+(?=[<+])")
_ANALYSIS = re.compile(r"[^<]+<[\w-]+>.*|.[^+;]*\+[^\W\d][^\s;]*")


def is_analysis(text: str) -> bool:
    """Return whether text is a lemma with tags, as in `house<n>` or `house+N`."""
    return bool(_ANALYSIS.fullmatch(text))


def unescape(text: str) -> str:
    """Remove the backslash before each escaped character."""
    return re.sub(r"\\(.)", r"\1", text)


def add_analysis(word: str, analysis: str, found: Collector) -> None:
    """Parse one analysis into a reading and a lemma, and add them to `found` for the word."""
    if re.search(r"(<(cmp|cmp-split|compound-only-L)>|\+Cmp)[^+#]*$", analysis):
        found.skipped["only part of a compound"] += 1
        return
    analysis = _NOT_SPELLING.sub("", analysis)
    if units := _BRACKETED_UNIT.findall(analysis) if ">" in analysis[1:] else []:
        # A compound's head is its last part. Other joined units are clitics on the first.
        is_compound = len(units) > 1 and bool(re.search("<(cmp|compound)", units[0][1]))
        lemma, tags = units[-1 if is_compound else 0]
        reading = found.translate(tags[1:-1].split("><"), APERTIUM)
    else:
        head = re.split(r"(?<=.)#", analysis)[-1]
        is_compound, lemma, tags = head != analysis, *_split_at_pluses(head)
        reading = found.translate(tags, GIELLA)
    found.add(word, reading, "" if is_compound else unescape(lemma))


def _split_at_pluses(analysis: str) -> tuple[str, list[str]]:
    """Split `lemma+Tag+Tag` into lemma and tags.

    A derived word gets no lemma, and only the tags after its last derivation.
    """
    pieces = re.split(r"(?<=.)\+(?=.)", analysis)
    # Tags such as `PV/e` may stand before the lemma.
    start = next((i for i, piece in enumerate(pieces) if not re.match(r"[A-Z]\w*/", piece)), 0)
    lemma, *tags = pieces[start:]
    derived = [i for i, tag in enumerate(tags) if re.match(r"Der\b", tag)]
    return ("", tags[derived[-1] + 1 :]) if derived else (lemma, tags)
