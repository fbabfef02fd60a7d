"""Reading seed files of any format as lexicons."""

import logging
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from ...files.native import is_native
from ...formats import notation
from ...formats.annotated.checks import check_has_words, not_a_pos, sound_lemmas
from ...formats.annotated.conllu import Record, reading_of
from ...formats.annotated.fine_tags import apply_tag_map
from ...formats.annotated.model_mark import warn_of_uncorrected
from ...formats.annotated.slips import mend_slips
from ...formats.annotated.tagged import is_word_list
from ...formats.hints import Hints
from ...formats.reading import read_annotated_files
from ...formats.registry import Format, seed_format
from ...formats.seeds.entries import Entry, Kind
from ...formats.tags.typos import misspelt_pos
from ...util.errors import MAX_ATTRIBUTES, InputError
from ...util.messages import some
from ..lexicon import Lexicon, from_entries
from ..packing import lexicon_from_native
from .merging import Part

log = logging.getLogger(__name__)


_NATIVE = Format("native")

Seen = Counter[tuple[str, str, str]]  # of word, reading and lemma


def read_parts(paths: Sequence[Path], hints: Hints, min_count: int) -> list[Part]:
    """Read each seed file as a Part, in the order given.

    All treebank files make one Part, in the place of the first, and `min_count` applies to it.
    """
    formats = {path: _NATIVE if is_native(path) else seed_format(path, hints) for path in paths}
    parts = _read_each(formats, hints, min_count)
    if len(parts) > 1 and _mixes_tagsets(parts):
        log.info("Reading the seeds again, since a later one has a tagset of its own")
        parts = _read_each(formats, hints, min_count)
        if _mixes_tagsets(parts):
            log.warning("Some seeds have UD's parts of speech and some other tags; see --tag-map")
    return parts


def annotated_lexicon(paths: list[Path], hints: Hints, min_count: int, with_tags: bool) -> Lexicon:
    """Build a lexicon of the words that annotated files have at least `min_count` times.

    With `with_tags`, a treebank's fine tags are part of its readings.
    """
    seen: Seen = Counter()
    for path, found, records in read_annotated_files(paths, hints):
        if not (found.has_own_tags or found.document):
            check_has_words(records, path)
            apply_tag_map(records, hints.tags, path)
            _check_tags(records, path, hints)
            mend_slips({path: records}, ["xpos", "feats"] if with_tags else ["feats"])
        is_own = found.has_own_tags or bool(found.document and not _has_pos(records))
        seen += _count(records, path, with_tags or is_own)
    return _frequent(seen, min_count, ", ".join(map(str, paths)))


def treebank_lexicon(records: list[Record], min_count: int, name: str) -> Lexicon:
    """Return the readings of the words that checked sentences have `min_count` times or more.

    Fine tags count only where there are no parts of speech. `name` is for messages.
    """
    return _frequent(_count(records, Path(name), with_tags=not _has_pos(records)), min_count, name)


def _has_pos(records: list[Record]) -> bool:
    return any(word.upos for record in records for word in record.words)


def _frequent(seen: Seen, min_count: int, name: Path | str) -> Lexicon:
    """Build a lexicon from the counts of the words seen `min_count` times or more in all."""
    totals: Counter[str] = Counter()
    for (word, *_), count in seen.items():
        totals[word] += count
    entries = (
        Entry(word, reading, count, lemma=lemma)
        for (word, reading, lemma), count in seen.items()
        if totals[word] >= min_count
    )
    cause = f"no word is annotated {min_count} times or more" if seen else "no word is annotated"
    return _checked(entries, name, cause)


def _read_each(formats: dict[Path, Format], hints: Hints, min_count: int) -> list[Part]:
    """Read each file in its format as a Part, and all the treebanks as one."""
    # Tagged text goes first: it shows a tagset best, and a short list can then follow it.
    own = [path for path, found in formats.items() if found.has_own_tags or found.document]
    tagged = read_annotated_files(own, hints)
    parts = {path: _tagged_part(path, found, records) for path, found, records in tagged}
    if treebank := [path for path in formats if formats[path].records and path not in parts]:
        lexicon = annotated_lexicon(treebank, hints, min_count, with_tags=False)
        parts[treebank[0]] = Part(str(treebank[0]), Kind.TEXT, lexicon)
    for path, found in formats.items():
        if found.records:
            continue
        if found.entries:
            entries, kind = found.entries(path, hints)
            parts[path] = Part(str(path), kind, _checked(entries, path, "no word has attributes"))
        elif found.headwords:
            raise InputError("has glosses and no parts of speech; only `train` can use it", path)
        else:
            parts[path] = Part(str(path), Kind.TABLE, lexicon_from_native(path))
        hints.own_tags.update(_own_tags(parts[path].lexicon))
    return [parts[path] for path in formats if path in parts]


def _tagged_part(path: Path, found: Format, records: list[Record]) -> Part:
    """Make a Part of tagged text, with counts unless the text is really a list of words."""
    seen = _count(records, path, with_tags=not (found.document and _has_pos(records)))
    if not is_word_list([record.words for record in records]):
        return Part(str(path), Kind.TEXT, _frequent(seen, 1, path))
    entries = (Entry(word, reading) for word, reading, _ in seen)
    return Part(str(path), Kind.DICTIONARY, _checked(entries, path, "no word is annotated"))


def _count(records: list[Record], path: Path, with_tags: bool) -> Seen:
    """Count each (word, reading, lemma) of the annotated words. `with_tags` includes XPOS."""
    return Counter(
        (token.form, reading, lemma)
        for record in records
        for token, lemma in zip(record.words, sound_lemmas(record.words), strict=True)
        if (reading := reading_of(token, path, with_tags))
    )


def _check_tags(records: list[Record], path: Path, hints: Hints) -> None:
    """Refuse a UPOS that is a likely typo. Warn of other unknown ones and of uncorrected output."""
    words = (word for record in records for word in record.words)
    unknown = [word for word in words if word.upos and word.upos.upper() not in notation.UD_TAGS]
    tags = list(dict.fromkeys(word.upos for word in unknown))
    if not hints.tagset and (typo := next(filter(misspelt_pos, tags), None)):
        raise not_a_pos(next(word for word in unknown if word.upos == typo), path)
    if tags:
        message = "%s, line %d: these are not UD's parts of speech, so they set none: %s"
        log.warning(message, path, unknown[0].line, some(tags))
    warn_of_uncorrected(records, path)


def _own_tags(lexicon: Lexicon) -> list[str]:
    """Return the tags that a lexicon has as `TAG=...` with no part of speech beside them."""
    alone = (reading for reading in lexicon.inventory if reading.startswith("TAG="))
    return [notation.unescape_tag(tag) for text in alone for tag in notation.values(text, "TAG")]


def _mixes_tagsets(parts: list[Part]) -> bool:
    """Return whether one seed has only UD's parts of speech and another only tags of its own."""
    features = [set(map(notation.feature_of, part.lexicon.attribute_names)) for part in parts]
    kinds = [found & {"POS", "TAG"} for found in features]
    return {"POS"} in kinds and {"TAG"} in kinds


def _checked(entries: Iterable[Entry], path: Path | str, why_empty: str) -> Lexicon:
    """Build a lexicon from entries, refusing one that is empty or has too many attributes."""
    lexicon = from_entries(entries)
    if not lexicon:
        raise InputError(f"the lexicon is empty: {why_empty}", path)
    if len(lexicon.attribute_names) > MAX_ATTRIBUTES:
        raise InputError(f"has over {MAX_ATTRIBUTES:,} distinct attributes, the limit", path)
    return lexicon
