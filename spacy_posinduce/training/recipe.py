"""Which data a pipeline learns from, in what order, and for how long."""

import logging
from collections import Counter
from collections.abc import Iterator
from io import StringIO
from random import Random
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.training import Example, loop
from spacy.training.initialize import init_nlp
from spacy.util import registry, resolve_dot_names
from thinc.api import Config, fix_random_seed

from ..crosslingual.examples import Delexicaliser
from ..crosslingual.trees import Support
from ..pipeline.joint_choice import with_pairs
from ..pipeline.layers import embedded_lexicon
from ..pipeline.parser import GraphParser
from ..tokens.words import bare_doc
from ..treebanks.splits import LEAST_DEV_WORDS
from .adaptation import Adaptation, adapt
from .calibration import assume_temperatures, fit_temperatures
from .early_stopping import Trainer
from .material import Material, Trained
from .pretraining import pretrained
from .steps import Source, shuffled_forever, train_for
from .teacher import with_encoder
from .transfer import transfer

log = logging.getLogger(__name__)

# With more, self-training adds little, and support is needed only for the first weights.
_SMALL_TREEBANK_WORDS = 5000
_WORDS_A_BATCH = 450
# A stage has so many steps for so many annotated words, and grows with their root.
_LEAST_STEPS, _WORDS_FOR_LEAST_STEPS = 200, 800
# Annotated words fill half of what they share with support when there are so many.
_WORDS_FOR_HALF = 1500
_LEAST_GOLD_SHARE = 0.25
_SELF_TRAINING_SHARE = 0.55
# In which tags go with which relations, the support counts as so many annotated words.
_SUPPORT_PAIRS = 1000


def train_pipeline(config: Config, material: Material, label: str, max_steps: int = 0) -> Trained:
    """Train the config's components: until dev levels off, or on little data in fixed stages."""
    rng = Random(config.interpolate()["training"]["seed"])
    nlp, adaptation = initialize(config, material, max_steps)
    notes: dict[str, Any] = {"word_order": adaptation.description} if adaptation else {}
    if _stops_by_dev(nlp, material):
        trainer, stream = Trainer(nlp, label), StringIO()
        nlp = trainer.run(stream)
        set_temperatures(nlp, material)
        notes |= {"dev_curve": trainer.curve, "steps": trainer.curve[-1][0]}
        return Trained(nlp, notes, stream.getvalue())
    steps = _train_in_stages(
        nlp, material, _support_examples(nlp, material, adaptation, rng), rng, label, max_steps
    )
    set_temperatures(nlp, material)
    callback = nlp.config.interpolate()["training"]["before_to_disk"]
    before_to_disk = registry.resolve({"callback": callback})["callback"]
    return Trained(
        loop.create_before_to_disk_callback(before_to_disk)(nlp), notes | {"steps": steps}
    )


def set_temperatures(nlp: Language, material: Material) -> None:
    """Calibrate the confidences: on dev if it is large enough, and otherwise by default values."""
    if _stops_by_dev(nlp, material):
        fit_temperatures(nlp, material.dev)
    else:
        assume_temperatures(nlp, has_support=material.support is not None)


def initialize(
    config: Config, material: Material, max_steps: int
) -> tuple[Language, Adaptation | None]:
    """Make the untrained pipeline, starting from the support's weights if there is support.

    Also return how the support is fitted to the language.
    """
    adaptation = adapt(
        material.support, material.lexicon, material.train, material.some_text, material.word_order
    )
    if adaptation is None:
        return with_encoder(init_nlp(config), material), None
    base = pretrained(config, adaptation.support, max_steps, material.support_vectors)
    config = config.copy()
    for name, component in config["components"].items():
        if component["factory"] == "posinduce_parser":
            config["initialize"]["components"][name] = {"labels": adaptation.relations}
    nlp = init_nlp(config)
    transfer(base, nlp)
    _count_support_pairs(nlp, adaptation.support)
    # Whether the support came from the cache must not change what is drawn from here on.
    fix_random_seed(config.interpolate()["training"]["seed"] or 0)
    return with_encoder(nlp, material), adaptation


def _count_support_pairs(nlp: Language, support: Support) -> None:
    """Let the support add to what the parser knows of the tags that go with each relation."""
    pairs = Counter((node.relation, node.pos) for tree in support.trees for node in tree.nodes)
    share = _SUPPORT_PAIRS / pairs.total()
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, GraphParser):
            scaled = {pair: round(share * uses, 2) for pair, uses in pairs.items()}
            pipe.cfg["pairs"] = with_pairs(pipe.cfg["pairs"], scaled)


def _stops_by_dev(nlp: Language, material: Material) -> bool:
    """Return whether train and dev are large enough for dev to decide when training stops.

    With a parser only the words that have a relation count, and otherwise those that have a tag.
    """
    factories = {nlp.get_pipe_meta(name).factory for name in nlp.pipe_names}
    parses = bool(factories & {"parser", "posinduce_parser"})
    train, dev = (
        sum(bool(w.deprel if parses else w.upos or w.xpos) for words in split for w in words)
        for split in (material.train, material.dev)
    )
    # The fixed stages were measured with our own model. Another keeps to its config.
    is_large = train >= _SMALL_TREEBANK_WORDS or "posinduce_tagger" not in factories
    return is_large and dev >= LEAST_DEV_WORDS


def _train_in_stages(
    nlp: Language,
    material: Material,
    support: Iterator[Example] | None,
    rng: Random,
    label: str,
    max_steps: int,
) -> int:
    """Train on the annotation and support, then with self-training too; return the steps taken."""
    steps = round(_LEAST_STEPS * max(1, material.words / _WORDS_FOR_LEAST_STEPS) ** 0.5)
    steps = min(2 * steps, max_steps or 2 * steps)
    gold = shuffled_forever(gold_examples(nlp) if material.train else [], rng)

    def sources(share: float) -> list[Source]:
        words = share * _WORDS_A_BATCH
        if support is None:
            return [(gold, round(words))]
        gold_words = round(words * _gold_share(material))
        return [(gold, gold_words), (support, round(words) - gold_words)]

    if not material.text or steps < 2:
        train_for(nlp, sources(1), steps, f"{label}: training")
        return steps
    log.info("%s: training on the annotation", label)
    train_for(nlp, sources(1), steps // 2, f"{label}: training")
    log.info("%s: training on its own analysis of the plain text too", label)
    silver = shuffled_forever(_analysed(nlp, material.some_text), rng)
    own_output = (silver, round(_SELF_TRAINING_SHARE * _WORDS_A_BATCH))
    train_for(
        nlp,
        [*sources(1 - _SELF_TRAINING_SHARE), own_output],
        steps - steps // 2,
        f"{label}: self-training",
    )
    return steps


def _gold_share(material: Material) -> float:
    """Return the annotation's share of the words that it splits with the support in a batch."""
    if not material.train:
        return 0
    parsed = sum(bool(word.deprel) for words in material.train for word in words)
    return max(parsed / (parsed + _WORDS_FOR_HALF), _LEAST_GOLD_SHARE)


def gold_examples(nlp: Language) -> list[Example]:
    """Read the training corpus that the pipeline's config names."""
    config = nlp.config.interpolate()
    (corpus,) = resolve_dot_names(config, [config["training"]["train_corpus"]])
    return list(corpus(nlp))


def _support_examples(
    nlp: Language, material: Material, adaptation: Adaptation | None, rng: Random
) -> Iterator[Example] | None:
    """Stream support trees for ever, each fitted to the user's language; None with no support."""
    if adaptation is None:
        return None
    lexicon = embedded_lexicon(nlp)
    assert lexicon is not None
    noise = np.random.default_rng(rng.getrandbits(32))
    as_example = Delexicaliser(
        adaptation.support, lexicon.attribute_names, nlp.vocab, noise, material.support_vectors
    )
    trees = shuffled_forever(adaptation.support.trees, rng)
    return (as_example(adaptation.adapt(tree, rng)) for tree in trees)


def _analysed(nlp: Language, sentences: list[list[str]]) -> list[Example]:
    """Analyse the sentences, and return the analyses as examples to train on."""
    analysed = nlp.pipe(bare_doc(nlp.vocab, words) for words in sentences)
    return [
        Example(bare_doc(nlp.vocab, words), doc)
        for words, doc in zip(sentences, analysed, strict=True)
    ]
