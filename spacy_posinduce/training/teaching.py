"""Training teachers, whether an ensemble or a model with an encoder, and then their student."""

import logging
from dataclasses import replace
from random import Random

from thinc.api import Config

from ..encoders.vectors import support_vectors
from ..formats.annotated.conllu import Sentence
from ..pipeline.lexicon_prior import lexicon_weight
from ..pipeline.tagger import ReadingTagger
from ..util.messages import plural
from .distilling import agree, analyse_for_votes, distil, variants
from .ensembles import train_members
from .material import Material, Trained
from .recipe import initialize
from .settings import Settings
from .teacher import teacher_config

log = logging.getLogger(__name__)

# A new student takes so many times its teacher's steps.
_STUDENT_STEPS = 2.5
# The annotation fills half of a new student's batch as it grows past so many words.
_WORDS_FOR_HALF, _LEAST_GOLD_SHARE = 5000, 0.1
# An encoder teaches a tagger about as much as so many annotated words.
_ENCODER_WORDS = 20_000


def train_with_teachers(
    config: Config, material: Material, label: str, settings: Settings, jobs: int
) -> Trained:
    """Train the teachers, and then a student on their analysis of the text.

    The student is the first teacher itself, unless that reads an encoder which is not to be kept.
    Then it is a new, ordinary pipeline. A lone teacher that is kept needs no student.
    """
    teachers = _train_teachers(config, material, label, settings, jobs)
    student, notes, _ = teachers[0]
    if settings.keep_encoder and len(teachers) == 1:
        return teachers[0]
    agreed = _analyse(teachers, material, label)
    notes = notes | ({"ensemble": len(teachers)} if len(teachers) > 1 else {})
    del teachers
    if settings.keep_encoder or not material.encoded:
        distil(student, material, agreed, notes["steps"], label)
        return Trained(student, notes)
    student, _ = initialize(config, replace(material, encoded=None), settings.max_steps)
    steps = round(_STUDENT_STEPS * notes["steps"])
    share = max(material.words / (material.words + _WORDS_FOR_HALF) / 2, _LEAST_GOLD_SHARE)
    distil(student, material, agreed, min(steps, settings.max_steps or steps), label, share)
    return _trusting_network(Trained(student, notes), material)


def _train_teachers(
    config: Config, material: Material, label: str, settings: Settings, jobs: int
) -> list[Trained]:
    """Train the ensemble's members, or one teacher. With an encoder, each of them reads it."""
    if material.encoded and settings.encoder:
        config, label = teacher_config(config, settings.encoder.width), f"{label}'s teacher"
        if material.support:
            vectors = support_vectors(settings.encoder, material.support)
            material = replace(material, support_vectors=vectors)
    teachers = train_members(config, material, label, settings, jobs)
    return [_trusting_network(teacher, material) for teacher in teachers]


def _trusting_network(trained: Trained, material: Material) -> Trained:
    """Lower the lexicon's say in the tags of a network that an encoder has taught."""
    for _, pipe in trained.nlp.pipeline:
        if material.encoded and isinstance(pipe, ReadingTagger) and pipe.prior:
            words = material.words + round(_ENCODER_WORDS * material.encoded.knowledge.weight)
            pipe.cfg["lexicon_weight"] = min(lexicon_weight(words), pipe.cfg["lexicon_weight"])
    return trained


def _analyse(teachers: list[Trained], material: Material, label: str) -> list[Sentence]:
    """Return what the teachers agree on in the text, or with none in variants of the sentences."""
    if not (text := material.text):
        log.warning(
            "%s: with no plain text, it can be taught only on variants of your own sentences. "
            "That helps the parser a little, and the tagger not at all",
            label,
        )
        text = variants(material.train, Random(0))
        if material.encoded and material.encoded.vectors:
            material.encoded.vectors.remember(text, "Encoding the variants")
    work = f"{label}: analysing {plural(sum(map(len, text)), 'word')}"
    analyses = [analyse_for_votes(teacher.nlp, text, work) for teacher in teachers]
    return list(map(agree, zip(*analyses, strict=True)))
