"""Reading sentences that a person has begun: what is given stays, and what is wrong is named."""

import logging
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from pathlib import Path

from spacy.language import Language

from ..files.decoding import read_lines
from ..formats import notation
from ..formats.annotated.checks import check_completable
from ..formats.annotated.conllu import NO_SPACE_AFTER, Record, has_space_after, with_misc
from ..formats.annotated.layouts import is_comment
from ..formats.annotated.tagged import map_tags, read_tagged
from ..formats.hints import Hints
from ..formats.interlinear.documents import labelled_records
from ..formats.reading import read_document, read_tokenized
from ..formats.registry import TAGGED, find_format
from ..formats.start import Start
from ..formats.tags.tag_map import TagMap
from ..formats.text import docbin
from ..util.errors import InputError
from ..util.messages import plural
from .records import doc_records, sorted_feats, text_comment

log = logging.getLogger(__name__)

Problem = tuple[int, str]  # a line, and what is wrong there

TAG_HINTS = "tag_hints"  # the field of a pipeline's meta that has its --tag-map and --tagset
_NAMED = re.compile(r"# *(sent_id|text) *= *(.*)")
_MOST_WARNINGS = 20  # for one file


def hints_of(nlp: Language, encoding: str | None, tag_map: Path | None = None) -> Hints:
    """Return the hints that read interlinear tags as the pipeline's were, or by another map."""
    learnt = nlp.meta.get(TAG_HINTS, {})
    hints = Hints(encoding, tag_map, tagset=learnt.get("tagset"))
    if tag_map is None:
        hints.tags = TagMap(learnt.get("map"))
    return hints


def read_given(path: Path, hints: Hints, keep: bool) -> Iterator[Record]:
    """Stream a tokenised file's sentences, each with a `# text`, and warn of what UD would refuse.

    With `keep`, they have the file's labels, and an InputError names any that fit no tree.
    """
    n_problems = 0
    for record in _labelled(path, hints) if keep else read_tokenized(path, hints.encoding):
        if not record.words:
            continue
        _refuse_repeated_comments(record, path)
        if keep:
            check_completable(record.words, path)
        record = with_text(record)
        for line, cause in sorted(
            [*_line_problems(record), *(_label_problems(record) if keep else ())]
        ):
            if (n_problems := n_problems + 1) <= _MOST_WARNINGS:
                log.warning("%s, line %d: %s", path, line, cause)
        yield record
    if n_problems > _MOST_WARNINGS:
        log.warning("%s has %s", path, plural(n_problems - _MOST_WARNINGS, "more such fault"))


def _labelled(path: Path, hints: Hints) -> Iterable[Record]:
    """Stream the sentences of a tokenised file of any format with their labels."""
    encoding = hints.encoding
    if document := read_document(path, encoding):
        return labelled_records([document], hints, guesses=True)[0]
    found = find_format(Start(path, encoding, as_text=True), lambda row: row.words or row.records)
    if found and found.words is docbin.read_words:
        return (r for doc in docbin.read_docs(path) for r in doc_records(doc, is_whole=True))
    return _tagged(path, encoding) if found is TAGGED else read_tokenized(path, encoding)


def _tagged(path: Path, encoding: str | None) -> Iterator[Record]:
    """Stream tagged text with its comments, and its tags as `train` would read them.

    A tag that then stands in neither UPOS nor XPOS, such as `n.pl`, is kept in MISC too.
    """
    records = list(read_tagged(path, encoding))
    written = [[word.xpos for word in record.words] for record in records]
    map_tags([(path, records)], Hints(encoding))
    lines = enumerate(read_lines(path, encoding), 1)
    comments = deque((n, line) for n, line in lines if line.startswith("#") and is_comment(line))
    for record, tags in zip(records, written, strict=True):
        own = []
        while comments and (comments[0][0] < record.words[-1].line or record is records[-1]):
            own.append(comments.popleft()[1])
        words = [
            w
            if tag in (w.upos, w.xpos, "", "_")
            else w._replace(misc="Tag=" + tag.replace("|", r"\p"))
            for w, tag in zip(record.words, tags, strict=True)
        ]
        yield Record(words, comments=own)


def _line_of(comment: str, record: Record) -> int:
    """Return the line of one of the sentence's comments or, failing that, of its first word."""
    return getattr(comment, "line", record.words[0].line)


def _refuse_repeated_comments(record: Record, path: Path) -> None:
    """Raise an InputError for a second `sent_id` or `text`, which is another sentence's."""
    named = [(found[1], line) for line in record.comments if (found := _NAMED.match(line))]
    for name, count in Counter(name for name, _ in named).items():
        if count > 1:
            lines = [_line_of(line, record) for own, line in named if own == name]
            # Of the two, the one that is further from the words is astray.
            line = max(lines, key=lambda n: abs(n - record.words[0].line))
            cause = f"this `# {name}` has no words of its own; add them, or start it with `# #`"
            raise InputError(cause, path, line)


def with_text(record: Record) -> Record:
    """Make the sentence's `# text` from its words, or its `SpaceAfter=No` from its text."""
    text = record.comment("text")
    if text:
        return record if text == record.text().strip() else _spaced_as(text, record)
    comments = [text_comment(record) if re.match("# *text *=", c) else c for c in record.comments]
    record = record._replace(comments=comments)
    return (
        record
        if record.comment("text")
        else record._replace(comments=[*comments, text_comment(record)])
    )


def _spaced_as(text: str, record: Record) -> Record:
    """Add `SpaceAfter=No` to each token that the next one touches, if the tokens spell the text."""
    words, multiwords = list(record.words), []
    for token in record.tokens():
        if not text.startswith(token.form):
            return record
        text = text.removeprefix(token.form)
        if text[:1].strip() and has_space_after(token.misc):
            token = token._replace(misc=with_misc(token.misc, {"SpaceAfter": "No"}))
        if any(token.start == other.start for other in record.multiwords):
            multiwords.append(token)
        else:
            words[token.start] = words[token.start]._replace(misc=token.misc)
        text = text.lstrip()
    return record if text else record._replace(words=words, multiwords=multiwords)


def _line_problems(record: Record) -> Iterator[Problem]:
    """Yield the faults in a sentence's ID, text and range lines, which are always kept."""
    spelt = record.text().strip()
    for found in filter(None, map(_NAMED.match, record.comments)):
        line, (name, value) = _line_of(found.string, record), found.groups()
        if name == "sent_id" and re.search(r"\s|/.*/", value):
            yield line, f"UD allows a sent_id no space and only one slash, and this is {value!r}"
        elif name == "text" and value.split() != spelt.split():
            yield (
                line,
                f"the text differs from the words and their {NO_SPACE_AFTER}: {spelt[:200]!r}",
            )
    for token in record.multiwords:
        if token.others:
            line = record.words[token.start].line - 1
            yield line, f"UD wants the labels of {token.form!r} on its words, not on its range line"


def _label_problems(record: Record) -> Iterator[Problem]:
    """Yield the faults in a sentence's given labels that do not stop it from being completed."""
    has_graph = any(word.deps for word in record.words)
    for word in record.words:
        if word.feats and word.feats != (meant := sorted_feats(notation.standard(word.feats))):
            yield word.line, f"UD writes the features {word.feats!r} as {meant!r}"
    if has_graph and (bare := [word.line for word in record.words if not word.deps]):
        yield bare[0], "DEPS is empty here and not on other words; UD wants it on all or none"
