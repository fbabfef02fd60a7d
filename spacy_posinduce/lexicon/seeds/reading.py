"""Telling what kind of lexicon each file is, and reading it as that."""

import logging
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from ...files import native
from ...files.decoding import read_start
from ...files.json_lines import refuse_json_document
from ...files.workbooks import is_xlsx
from ...formats import notation
from ...formats.annotated.checks import not_a_pos, sound_lemmas
from ...formats.annotated.conllu import (
    Record,
    Sentence,
    is_conllu,
    read_records,
    reading_of,
)
from ...formats.annotated.model_mark import warn_of_uncorrected
from ...formats.annotated.tagged import is_tagged, is_word_list, read_tagged_files
from ...formats.hints import Hints
from ...formats.seeds.dictionaries import apertium, hfst, kaikki, lift
from ...formats.seeds.entries import Entry, Kind
from ...formats.seeds.word_lists import read_table_file
from ...formats.tags.typos import misspelt_pos
from ...formats.text import markup
from ...util.errors import MAX_ATTRIBUTES, InputError
from ...util.messages import some
from ..lexicon import Lexicon, from_entries
from ..packing import lexicon_from_native
from .merging import Part

log = logging.getLogger(__name__)

_DICTIONARIES = {
    "kaikki": (kaikki.is_kaikki, kaikki.read_kaikki),
    "lift": (lift.is_lift, lift.read_lift),
    "apertium": (apertium.is_apertium, apertium.read_apertium),
    "hfst": (hfst.is_hfst, hfst.read_hfst),
}

Seen = Counter[tuple[str, str, str]]  # of word, reading and lemma


def is_treebank(path: Path, encoding: str | None = None) -> bool:
    return not is_xlsx(path) and is_conllu(path, encoding)


def format_of(path: Path, hints: Hints) -> str:
    """`native` and `conllu` leave no doubt, so the user's word applies to the other files."""
    if native.is_native(path):
        return "native"
    if is_treebank(path, hints.encoding):
        return "conllu"
    if hints.format or hints.columns:
        return hints.format or "table"
    start = [] if is_xlsx(path) else read_start(path, hints.encoding)
    for name, (is_format, _) in _DICTIONARIES.items():
        if is_format(start):
            return name
    if markup.is_xml(start):
        raise InputError("is XML or HTML, and of those only LIFT is read as a lexicon", path)
    refuse_json_document(start, path)
    return "tagged" if is_tagged(path, hints.encoding) else "table"


def read_parts(paths: Sequence[Path], hints: Hints, min_count: int) -> list[Part]:
    """In the order given. A treebank's files are counted together, where the first stands."""
    formats = {path: format_of(path, hints) for path in paths}
    parts = _read_each(formats, hints, min_count)
    if len(parts) > 1 and _mixes_tagsets(parts):
        log.info("Reading the seeds again, since a later one has a tagset of its own")
        parts = _read_each(formats, hints, min_count)
        if _mixes_tagsets(parts):
            log.warning("Some seeds have UD's parts of speech and some other tags; see --tag-map")
    return parts


def count_annotated(paths: Sequence[Path], hints: Hints, with_tags: bool) -> Seen:
    """Over CoNLL-U and tagged text. `with_tags` keeps a treebank's fine tags."""
    tagged = [path for path in paths if not is_treebank(path, hints.encoding)]
    seen: Seen = Counter()
    for path in (path for path in paths if path not in tagged):
        records = list(read_records(path, hints.encoding))
        _check_tags(records, path, hints)
        seen += _count((record.words for record in records), path, with_tags)
    for path, sentences in zip(tagged, read_tagged_files(tagged, hints), strict=True):
        seen += _count(sentences, path, with_tags=True)
    return seen


def treebank_lexicon(records: list[Record], min_count: int, name: str) -> Lexicon:
    """Return the readings of the words that checked sentences have `min_count` times or more.

    Fine tags count only where there are no parts of speech. `name` is for messages.
    """
    has_pos = any(word.upos for record in records for word in record.words)
    seen = _count((record.words for record in records), Path(name), with_tags=not has_pos)
    return frequent_lexicon(seen, min_count, [Path(name)])


def frequent_lexicon(seen: Seen, min_count: int, paths: Sequence[Path]) -> Lexicon:
    totals: Counter[str] = Counter()
    for (word, *_), count in seen.items():
        totals[word] += count
    entries = (
        Entry(word, reading, count, lemma=lemma)
        for (word, reading, lemma), count in seen.items()
        if totals[word] >= min_count
    )
    cause = f"no word is annotated {min_count} times or more" if seen else "no word is annotated"
    return _checked(entries, ", ".join(map(str, paths)), cause)


def _read_each(formats: dict[Path, str], hints: Hints, min_count: int) -> list[Part]:
    # Tagged text goes first: it shows a tagset best, and a short list can then follow it.
    tagged = [path for path, name in formats.items() if name == "tagged"]
    files = zip(tagged, read_tagged_files(tagged, hints), strict=True)
    parts = {path: _tagged_part(path, sentences) for path, sentences in files}
    if treebank := [path for path, name in formats.items() if name == "conllu"]:
        seen = count_annotated(treebank, hints, with_tags=False)
        lexicon = frequent_lexicon(seen, min_count, treebank)
        parts[treebank[0]] = Part(str(treebank[0]), Kind.TEXT, lexicon)
    for path, name in formats.items():
        if name not in ("tagged", "conllu"):
            parts[path] = _read_part(path, name, hints)
            hints.own_tags.update(_own_tags(parts[path].lexicon))
    return [parts[path] for path in formats if path in parts]


def _read_part(path: Path, name: str, hints: Hints) -> Part:
    if name == "native":
        return Part(str(path), Kind.TABLE, lexicon_from_native(path))
    if name in _DICTIONARIES:
        entries, kind = _DICTIONARIES[name][1](path, hints), Kind.DICTIONARY
    else:
        entries, kind = read_table_file(path, hints)
    lexicon = _checked(entries, path, "no word has attributes")
    return Part(str(path), kind, lexicon)


def _tagged_part(path: Path, sentences: list[Sentence]) -> Part:

    seen = _count(sentences, path, with_tags=True)
    if not is_word_list(sentences):
        return Part(str(path), Kind.TEXT, frequent_lexicon(seen, 1, [path]))
    entries = (Entry(word, reading) for word, reading, _ in seen)
    return Part(str(path), Kind.DICTIONARY, _checked(entries, path, "no word is annotated"))


def _count(sentences: Iterable[Sentence], path: Path, with_tags: bool) -> Seen:
    return Counter(
        (token.form, reading, lemma)
        for sentence in sentences
        for token, lemma in zip(sentence, sound_lemmas(sentence), strict=True)
        if (reading := reading_of(token, path, with_tags))
    )


def _check_tags(records: list[Record], path: Path, hints: Hints) -> None:
    """As in a sheet, a likely typo is a question, and any other unknown tag a remark."""
    words = (word for record in records for word in record.words)
    unknown = [word for word in words if word.upos and word.upos.upper() not in notation.UD_TAGS]
    tags = list(dict.fromkeys(word.upos for word in unknown))
    if not hints.tagset and (typo := next(filter(misspelt_pos, tags), None)):
        raise not_a_pos(next(word for word in unknown if word.upos == typo), path)
    if tags:
        log.warning(
            "%s, line %d: these are not UD's parts of speech, so they set none: %s",
            path,
            unknown[0].line,
            some(tags),
        )
    warn_of_uncorrected(records, path)


def _own_tags(lexicon: Lexicon) -> list[str]:
    """Beside a part of speech, a TAG is only a fine tag."""
    alone = (reading for reading in lexicon.inventory if reading.startswith("TAG="))
    return [notation.unescape_tag(tag) for text in alone for tag in notation.values(text, "TAG")]


def _mixes_tagsets(parts: list[Part]) -> bool:
    features = [set(map(notation.feature_of, part.lexicon.attribute_names)) for part in parts]
    kinds = [found & {"POS", "TAG"} for found in features]
    return {"POS"} in kinds and {"TAG"} in kinds


def _checked(entries: Iterable[Entry], path: Path | str, why_empty: str) -> Lexicon:
    lexicon = from_entries(entries)
    if not lexicon:
        raise InputError(f"the lexicon is empty: {why_empty}", path)
    if len(lexicon.attribute_names) > MAX_ATTRIBUTES:
        raise InputError(f"has over {MAX_ATTRIBUTES:,} distinct attributes, the limit", path)
    return lexicon
