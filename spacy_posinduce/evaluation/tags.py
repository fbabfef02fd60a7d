"""Type-level precision, recall and F1 of open-class tags (Dasgupta and Ng 2007)."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from ..bootstrap.suffix_classes import RELIABLE_COUNT, open_class_vocabulary
from ..corpus.counts import Corpus
from ..formats import notation
from ..formats.annotated.conllu import Token
from ..lexicon.lexicon import Lexicon
from ..util.errors import InputError
from .lexicons import Matches

# A scheme keeps some of a treebank's tags, and may merge them.
PENN_OPEN = {tag: tag for tag in ("JJ", "JJR", "JJS", "NN", "NNS", "RB", "VB", "VBD", "VBG", "VBZ")}
PENN_OPEN |= {"NNP": "NN", "NNPS": "NNS", "VBP": "VB", "VBN": "VBD"}
UD_OPEN = {"ADJ": "ADJ", "ADV": "ADV", "NOUN": "NOUN", "PROPN": "NOUN", "VERB": "VERB"}


def gold_tags(
    tokens: Iterable[Token], column: str, scheme: Mapping[str, str] | None, corpus: Corpus | None
) -> dict[str, set[str]]:
    """Map each word to the set of its tags in `column`, filtered and merged by `scheme` if given.

    With a corpus, keep only the words that bootstrapping would label in it.
    """
    tags = defaultdict(set)
    for token in tokens:
        tag = getattr(token, column)
        if tag and (scheme is None or tag in scheme):
            tags[token.form].add(scheme[tag] if scheme else tag)
    if corpus is None:
        return dict(tags)
    words = (word for word in open_class_vocabulary(corpus) if word in tags)
    return {w: tags[w] for w in words if corpus.counts[corpus.index[w]] >= RELIABLE_COUNT}


def score_type_tags(lexicon: Lexicon, gold: Mapping[str, set[str]], column: str) -> dict[str, Any]:
    """Score the lexicon's tags for each gold word: overall, by tag, and on labelled words alone."""
    if not gold:
        raise InputError(f"no gold word with a wanted {column} tag is left to score")
    feature = "POS" if column == "upos" else "TAG"
    everything, labelled = Matches(key=str), Matches()
    for word, wanted in gold.items():
        values = notation.values("|".join(lexicon.attributes(word)), feature)
        found = set(map(notation.unescape_tag, values))
        everything.add(found, wanted)
        labelled.add(found, wanted if found else ())
    return {
        "words": len(gold),
        **everything.micro(),
        "labelled": labelled.micro(),
        "by_tag": everything.by_key(),
    }
