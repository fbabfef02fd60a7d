"""Converting Docs to CoNLL-U sentences."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import compress, pairwise, repeat
from typing import Any

import numpy as np
from spacy.attrs import DEP, HEAD, LEMMA, MORPH, POS, SPACY, TAG
from spacy.tokens import Doc

from ..formats.annotated.conllu import NO_SPACE_AFTER, Multiword, Record, Token, with_misc
from ..formats.annotated.glossed import GLOSS, analysis_of, misc_text, with_analysis
from ..formats.annotated.model_mark import CELLS
from ..pipeline.extensions import HEAD_CONFIDENCE, POS_CONFIDENCE
from ..tokenizing.scripts import ZERO_WIDTH_SPACE
from ..tokens.annotated import NO_RELATION
from ..tokens.glosses import GLOSS_CONFIDENCE, analyses_of
from ..tokens.words import FILLER, MULTIWORD_TOKENS, columns, form_keys, sentence_starts
from ..util.spelling import normalize

NEW_PARAGRAPH = "# newpar"
POS_CONF, HEAD_CONF, GLOSS_CONF = "PosConf", "HeadConf", "GlossConf"
CONFIDENCES = {POS_CONF: POS_CONFIDENCE, HEAD_CONF: HEAD_CONFIDENCE, GLOSS_CONF: GLOSS_CONFIDENCE}
_BREAKS = re.compile(r"\s*[\t\n\r]\s*")
_COLUMNS: list[int | str] = [POS, TAG, MORPH, DEP, LEMMA, SPACY, HEAD]


def given_cells(word: Token) -> dict[str, Any]:
    """Return the word's cells from LEMMA to DEPREL that are not empty, by name."""
    return {name: value for name in CELLS if (value := getattr(word, name)) not in ("", None)}


def fill_record(
    record: Record,
    doc: Doc,
    keep: bool = False,
    confidence: bool = False,
    untouched: tuple[str, ...] = (),
) -> Record:
    """Put the Doc's analysis into a record of the same words, keeping its comments and MISC.

    With `keep`, only empty cells are filled. The columns named in `untouched` stay as they are.
    Where the tree is replaced, DEPS and the empty nodes are dropped, since they belong to it.
    """
    keeps_graph = keep or "head" in untouched
    own = ("form", "misc", "line", *untouched, *(["deps"] if keeps_graph else []))
    words = []
    for old, new in zip(record.words, _as_tree(doc, doc_words(doc), range(len(doc))), strict=True):
        cells = {name: getattr(old, name) for name in own}
        words.append(new._replace(**cells | given_cells(old) if keep else cells))
    words = _with_glosses(words, doc, keep)
    if confidence:
        words = _with_confidences(words, doc)
    elif not keep:
        stale = dict.fromkeys(CONFIDENCES, "")
        words = [word._replace(misc=with_misc(word.misc, stale)) for word in words]
    return record._replace(words=words, empty_nodes=record.empty_nodes if keeps_graph else ())


def doc_records(doc: Doc, confidence: bool = False, is_whole: bool = False) -> Iterator[Record]:
    """Yield each sentence of a Doc as a Record, leaving out the tokens that are white space.

    If the Doc `is_whole`, no text follows it, so its last token is not marked `SpaceAfter=No`.
    """
    words, range_at = doc_words(doc), {}
    is_space = [not word.form.replace(ZERO_WIDTH_SPACE, "").strip() for word in words] + [is_whole]
    for i in compress(range(len(words)), is_space[1:]):
        words[i] = words[i]._replace(misc="")
    for span in doc.spans.get(MULTIWORD_TOKENS, ()):
        # The last word may stand on the space after a token of one letter.
        misc = "" if span.text[-1].isspace() else words[span.end - 1].misc
        form = _BREAKS.sub(" ", span.text.strip().replace(FILLER, ""))
        range_at[span.start] = Multiword(span.start, span.end, form, misc)
        words[span.start : span.end] = [w._replace(misc="") for w in words[span.start : span.end]]
    words = _with_glosses(words, doc)
    if confidence:
        words = _with_confidences(words, doc)
    for start, end in pairwise([*np.flatnonzero(sentence_starts(doc)).tolist(), len(doc)]):
        if places := [i for i in range(start, end) if not is_space[i]]:
            inside = ((n, range_at[i]) for n, i in enumerate(places) if i in range_at)
            own = [token._replace(start=n, end=n + token.end - token.start) for n, token in inside]
            record = Record(_as_tree(doc, words, places), own)
            yield record._replace(comments=[text_comment(record)])


def text_comment(record: Record) -> str:
    """Build the sentence's `# text` line from its tokens."""
    return f"# text = {record.text().strip()}"


def doc_words(doc: Doc) -> list[Token]:
    """Convert each token to a word line. Heads count from 1 in the Doc, and a root is its own."""
    strings = doc.vocab.strings

    def cells(keys: np.ndarray, write: Callable[[str], str] = str) -> Iterator[str]:
        """Turn a column of hashes into text, each distinct one once."""
        own = keys.tolist()
        return map({key: write(strings[key]) for key in set(own)}.__getitem__, own)

    pos, tags, morphs, relations, lemmas, spaces, offsets = columns([doc], _COLUMNS)
    numbers = (offsets.astype(np.int64) + np.arange(1, len(doc) + 1)).tolist()
    heads = (
        n if has else None for n, has in zip(numbers, (relations | offsets).tolist(), strict=True)
    )
    rows = zip(
        *(cells(form_keys(doc), _cell), cells(pos), cells(tags), cells(morphs, sorted_feats)),
        *(heads, cells(relations, _relation), repeat(0), cells(lemmas, _cell)),
        *(("" if space else NO_SPACE_AFTER for space in spaces.tolist()), repeat("")),
        strict=False,
    )
    return list(map(Token._make, rows))


def _relation(name: str) -> str:
    return "" if name == NO_RELATION else name


def _attached(word: Token, head: int) -> Token:
    """Return the word with this head. `_replace` takes three times as long."""
    return Token._make(word[:4] + (head,) + word[5:])  # noqa: RUF005


def _cell(text: str) -> str:
    """Fit text for a CoNLL-U cell: in NFC, with no tab or line break, and no space at its ends."""
    return normalize((text if text.isprintable() else _BREAKS.sub(" ", text)).strip())


def _with_glosses(words: list[Token], doc: Doc, keep: bool = False) -> list[Token]:
    """Write the tokens' morphemes and glosses in the words' MISC, where they differ from it."""
    if (analyses := analyses_of(doc)) is None:
        return words
    return [
        word
        if analysis == analysis_of(word)
        else with_analysis(word, analysis, misc_text(word.misc, GLOSS) if keep else "")
        for word, analysis in zip(words, analyses, strict=True)
    ]


def _with_confidences(words: list[Token], doc: Doc) -> list[Token]:
    """Set the confidences in each word's MISC from its token, removing any that it lacks."""

    def fields(i: int) -> dict[str, str]:
        chances = {name: doc[i]._.get(extension) for name, extension in CONFIDENCES.items()}
        return {name: "" if chance is None else f"{chance:.2f}" for name, chance in chances.items()}

    return [word._replace(misc=with_misc(word.misc, fields(i))) for i, word in enumerate(words)]


def _as_tree(doc: Doc, words: list[Token], places: Iterable[int]) -> list[Token]:
    """Take the Doc's words at `places` as a sentence, with heads numbered in it and one root.

    Any further root hangs on the first. A head that is left out gives way to its own head.
    """
    numbers, tree, root = {i + 1: n for n, i in enumerate(places, 1)}, [], 0
    for place, number in numbers.items():
        word = words[place - 1]
        if (head := word.head) and head not in numbers:
            head = next((t.i + 1 for t in doc[place - 1].ancestors if t.i + 1 in numbers), place)
        if head == place:
            word = word._replace(head=root, deprel="dep" if root else "root")
            root = root or number
        elif head and numbers[head] != word.head:
            word = _attached(word, numbers[head])
        tree.append(word)
    return tree


@lru_cache(maxsize=2**14)
def sorted_feats(morph: str) -> str:
    """Sort spaCy's features and their values as UD does, which is without regard to case."""
    features = (feature.partition("=") for feature in morph.split("|") if "=" in feature)
    listed = (f"{n}={','.join(sorted(v.split(','), key=str.lower))}" for n, _, v in features)
    return "|".join(sorted(listed, key=str.lower))
