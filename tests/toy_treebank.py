"""The toy language as a full treebank, with one thing that only its plain text can teach.

A noun's gender shows neither in its spelling nor in any treebank sentence. In the text, each noun
also stands after a particle that agrees with it.
"""

import random
import zlib

import toy

from spacy_posinduce.formats.annotated.conllu import (
    NO_SPACE_AFTER,
    Multiword,
    Record,
    Token,
    write_records,
)

PARTICLES = {"Fem": "ha", "Masc": "ho"}
SIZES = {"train": 150, "dev": 30, "test": 80}


def gender(stem):
    return list(PARTICLES)[zlib.crc32(stem.encode()) // 7 % 2]


def annotated(word):
    if word.upos not in toy.ENDINGS:
        return word._replace(lemma=word.form)
    stem = word.form[:5]
    feats = f"Gender={gender(stem)}|" * (word.upos == "NOUN") + word.feats
    return word._replace(lemma=stem, feats=feats)


def records(n, seed=0):
    """A third of the verbs take the clitic "mi", and "ne un" is always written "nun"."""
    rng, result = random.Random(seed), []
    for i, sentence in enumerate(toy.sentences(n, seed)):
        words = list(map(annotated, sentence))
        verb = next(number for number, word in enumerate(words, 1) if not word.head)
        ranges = []
        if rng.random() < 1 / 3:
            words = insert(words, verb, Token("mi", "PRON", "P", "", verb, "iobj", lemma="mi"))
            ranges = [Multiword(verb - 1, verb + 1, words[verb - 1].form + "mi")]
        elif words[verb].form == "un":
            noun = words[verb].head + 1
            words = insert(words, verb, Token("ne", "ADP", "R", "", noun, "case", lemma="ne"))
            ranges = [Multiword(verb, verb + 2, "nun")]
        words[-2] = words[-2]._replace(misc=NO_SPACE_AFTER)
        record = Record(words, ranges)
        comments = [f"# sent_id = {seed}-{i}", f"# text = {record.text().strip()}"]
        result.append(record._replace(comments=comments))
    return result


def insert(words, place, new):
    moved = [word._replace(head=word.head + (word.head > place)) for word in words]
    return [*moved[:place], new, *moved[place:]]


def text():
    nouns = [(stem + ending, stem) for stem in toy.NOUNS for ending in toy.ENDINGS["NOUN"]]
    agreeing = "".join(f"{PARTICLES[gender(stem)]} {noun}.\n" for noun, stem in nouns)
    return "".join(record.text() + "\n" for record in records(1500, 9)) + agreeing * 6


def write(folder):
    for seed, (split, size) in enumerate(SIZES.items(), 1):
        write_records(folder / "treebank" / f"xx_toy-ud-{split}.conllu", records(size, seed))
    (folder / "text.txt").write_text(text(), encoding="utf-8")
    return folder
