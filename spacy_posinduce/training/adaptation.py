"""Fitting the support to the user's language: its relations, word order and function words."""

import logging
from collections import Counter
from dataclasses import dataclass
from random import Random

from spacy.vocab import Vocab

from ..crosslingual.reordering import Thinning, WordOrder, reorder
from ..crosslingual.trees import Support, Tree, as_nodes
from ..crosslingual.word_order import (
    as_word_order,
    describe_sides,
    estimate_sides,
    parse_basic_order,
)
from ..formats import notation
from ..formats.annotated.conllu import Sentence
from ..formats.tags.relations import UD_RELATIONS, foreign_relations, universal
from ..lexicon.lexicon import Lexicon
from ..pipeline.labels import Labels
from ..pipeline.lexicon_prior import LexiconPrior
from ..tokens.words import bare_doc
from ..util.messages import some

log = logging.getLogger(__name__)

# A sentence that a person tagged counts as so many that the lexicon did.
_GOLD_REPEATS = 5


@dataclass(frozen=True)
class Adaptation:
    """How the support's trees are made to resemble the user's language."""

    support: Support
    relations: list[str]  # the parser's labels
    order: WordOrder
    thinning: Thinning
    description: str  # of the order, and where it comes from

    def adapt(self, tree: Tree, rng: Random) -> Tree:
        """Drop the function words that the language lacks from a tree, and put it in its order."""
        return reorder(self.thinning(tree, rng), self.order, rng)


def can_use_support(lexicon: Lexicon | None) -> bool:
    """Return whether the lexicon is propagated and has UD's parts of speech, as support needs."""
    if lexicon is None or lexicon.scores is None:
        return False
    return any(f"POS={tag}" in lexicon.attribute_names for tag in notation.UD_TAGS)


def adapt(
    support: Support | None,
    lexicon: Lexicon | None,
    train: list[Sentence],
    text: list[list[str]],
    basic_order: str,
) -> Adaptation | None:
    """Work out how to thin and reorder the support's trees for this language; None without any."""
    if support is None or lexicon is None:
        return None
    nodes = list(map(as_nodes, train))
    tagged = _GOLD_REPEATS * [
        [node.pos for node in own] for own in nodes if all(n.pos for n in own)
    ]
    tagged += _tagged_by_lexicon(lexicon, text)
    thinning = Thinning(support.trees, Counter(tag for tags in tagged for tag in tags))
    relations = Counter(
        word.deprel for words in train for word in words if word.deprel and word.head
    )
    if relations:
        if basic_order:
            log.warning("The word order is taken from the trees, so %s is not used", basic_order)
        order, description = WordOrder.from_trees(nodes), "as in your trees"
    else:
        order, description = _order_without_trees(support, thinning, tagged, basic_order)
    return Adaptation(support, _labels(relations, support), order, thinning, description)


def _order_without_trees(
    support: Support, thinning: Thinning, tagged: list[list[str]], basic_order: str
) -> tuple[WordOrder, str]:
    """Estimate the word order from tagged sentences, and return it with a description."""
    if not tagged and not basic_order:
        log.warning("No sentence shows the word order. Give --text, or --word-order such as SOV")
    log.info("Estimating the word order")
    rng = Random(0)
    thinned = [thinning(tree, rng) for tree in support.trees]
    sides = estimate_sides(thinned, tagged, parse_basic_order(basic_order))
    sources = [
        name
        for name, is_used in (("as you said", basic_order), ("estimated from the tags", tagged))
        if is_used
    ]
    return as_word_order(sides), f"{describe_sides(sides)} ({', and '.join(sources) or 'a guess'})"


def _labels(relations: Counter[str], support: Support) -> list[str]:
    """List the parser's relations: the user's and, if those are UD's, the others of the support."""
    if foreign := foreign_relations(relations):
        log.warning(
            "Your relations are not those of UD 2 (%s), so the parser keeps to yours. "
            "The support teaches only those that have the same name in both",
            some(foreign),
        )
        return sorted(relations)
    lacking = (support.relations & UD_RELATIONS) - set(map(universal, relations)) - {"root"}
    return sorted({*relations, *lacking})


def _tagged_by_lexicon(lexicon: Lexicon, text: list[list[str]]) -> list[list[str]]:
    """Give each word of the text its likeliest part of speech in context, by the lexicon alone."""
    if not text:
        return []
    vocab = Vocab()
    pos = [notation.current_pos("".join(notation.values(r, "POS"))) for r in lexicon.inventory]
    chances = LexiconPrior(lexicon, Labels(lexicon.inventory)).chances(
        [bare_doc(vocab, s) for s in text]
    )
    best = iter(chances.argmax(axis=1).tolist())
    return [[pos[next(best)] for _ in words] for words in text]
