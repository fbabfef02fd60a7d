"""Learning from the support treebanks alone. That does not depend on the user's language."""

import logging
from random import Random

import numpy as np
from spacy.language import Language
from spacy.util import load_model_from_config
from thinc.api import Config, fix_random_seed

from ..corpus.cache import cached
from ..crosslingual.examples import Delexicaliser
from ..crosslingual.reordering import reorder
from ..crosslingual.trees import Support
from ..crosslingual.word_order import HEAD_FINAL, as_word_order
from ..files.native import Parts
from ..lexicon.lexicon import Lexicon
from ..ml.entry_features import EntryFeatures
from ..pipeline.layers import find_layers
from ..util.errors import InputError
from .steps import shuffled_forever, train_for

log = logging.getLogger(__name__)

_WORDS_A_BATCH = 500
_MOST_STEPS = 2500
_MOST_EPOCHS = 40
# Most large treebanks are of languages that put the verb before its object. Half of all do not.
_HEAD_FINAL_SHARE = 0.45
_FACTORIES = {"tok2vec", "posinduce_tagger", "posinduce_parser"}
_UNSAVED = ["vocab", "tokenizer", "encoder"]


def check_own_model(config: Config, needed_by: str) -> None:
    """Refuse a config whose components or layers cannot learn from support or an encoder."""
    factories = {component.get("factory") for component in config["components"].values()}
    has_layer = "spacy-posinduce.LexiconEmbed.v2" in str(config["components"])
    if not has_layer or "posinduce_parser" not in factories or factories - _FACTORIES:
        raise InputError(
            f"{needed_by} need a config like graph_parser.cfg: our parser and tagger, "
            "and the layer LexiconEmbed.v2"
        )


def pretrained(
    config: Config, support: Support, max_steps: int = 0, vectors: np.ndarray | None = None
) -> Language:
    """Return the config's model trained on the support alone, from the cache if it is there.

    It is the same for every language and random seed. A teacher needs the support's `vectors`.
    """
    config = config.merge({"nlp": {"lang": "xx"}, "system": {"seed": 0}})
    config["paths"] = dict.fromkeys(config["paths"])
    steps = min(_MOST_STEPS, 1 + _MOST_EPOCHS * int(support.counts.sum()) // _WORDS_A_BATCH)
    steps = min(steps, max_steps or steps)
    parts = cached(
        "what the support treebanks teach",
        lambda: [config.to_str(), steps, support.trees, support.names, support.attributes, vectors],
        lambda: _pretrain(config, support, steps, vectors),
    )
    nlp = load_model_from_config(config, auto_fill=True)
    return nlp.from_bytes(parts["pipeline"].tobytes(), exclude=_UNSAVED)


def _pretrain(config: Config, support: Support, steps: int, vectors: np.ndarray | None) -> Parts:
    """Train the config's model on the support's trees without their words, and serialise it."""
    log.info("Learning from the support treebanks. This is kept for next time")
    fix_random_seed(0)
    nlp, rng = load_model_from_config(config, auto_fill=True), Random(0)
    # The layer takes its attributes from a lexicon, so it gets one that merely has them all.
    lexicon = Lexicon.from_dict({name: name for name in support.names})
    for layer in find_layers(nlp, "lexicon_embed"):
        layer.attrs["features"] = EntryFeatures(lexicon)
    as_example = Delexicaliser(
        support, lexicon.attribute_names, nlp.vocab, np.random.default_rng(0), vectors
    )
    nlp.initialize(lambda: map(as_example, support.trees))
    head_final = as_word_order(HEAD_FINAL)
    trees = (
        reorder(tree, head_final, rng) if rng.random() < _HEAD_FINAL_SHARE else tree
        for tree in shuffled_forever(support.trees, rng)
    )
    train_for(nlp, [(map(as_example, trees), _WORDS_A_BATCH)], steps, "Learning from the support")
    return {"pipeline": np.frombuffer(nlp.to_bytes(exclude=_UNSAVED), np.uint8)}
