"""An invented language with known answers: suffixes mark number, tense and word class."""

import random
from itertools import product

from spacy_posinduce.formats.annotated.conllu import Token

_STEMS = [
    "".join(letters) for letters in product("bdgkmnprtvž", "aeioú", "bdgkmnprtv", "aeo", "bgkmp")
]
random.Random(0).shuffle(_STEMS)
NOUNS, VERBS, ADJECTIVES = _STEMS[:300], _STEMS[300:450], _STEMS[450:550]
ENDINGS = {
    "NOUN": {"": "Number=Sing", "lar": "Number=Plur"},
    "VERB": {"iyor": "Tense=Pres", "dus": "Tense=Past"},
    "ADJ": {"ish": "Degree=Pos", "ent": "Degree=Cmp"},
}


def sentences(n, seed=0):
    rng = random.Random(seed)

    def word(stems, pos, head, deprel):
        ending, feats = rng.choice(list(ENDINGS[pos].items()))
        return Token(
            stems[int(len(stems) * rng.random() ** 2)] + ending, pos, pos[0], feats, head, deprel
        )

    def phrase(start, verb, deprel, size):
        noun = start + size - 1
        words = [Token(rng.choice(["ta", "un"]), "DET", "D", "", noun, "det")]
        words += [word(ADJECTIVES, "ADJ", noun, "amod")] * (size - 2)
        return [*words, word(NOUNS, "NOUN", verb, deprel)]

    result = []
    for _ in range(n):
        first, second = rng.choice([2, 3]), rng.choice([2, 3])
        verb = first + 1
        subject, object_ = phrase(1, verb, "nsubj", first), phrase(verb + 1, verb, "obj", second)
        stop = Token(".", "PUNCT", ".", "", verb, "punct")
        result.append([*subject, word(VERBS, "VERB", 0, "root"), *object_, stop])
    return result


def reading(token):
    return f"POS={token.upos}" + f"|{token.feats}" * bool(token.feats)


def text(n, seed=0):
    return "".join(" ".join(t.form for t in s[:-1]) + ".\n" for s in sentences(n, seed))
