"""What the tokenizer's tests share."""

import spacy

from spacy_posinduce.formats.annotated.conllu import NO_SPACE_AFTER, Multiword, Record, Token
from spacy_posinduce.pipeline.tokenizer import WordTokenizer
from spacy_posinduce.tokenizing.tokenization import Tokenization
from spacy_posinduce.tokens.words import form_keys, is_word

VOCAB = spacy.blank("xx").vocab


def tokenizer_for(tokenization):
    tokenizer = WordTokenizer(VOCAB)
    tokenizer.use(tokenization)
    return WordTokenizer(VOCAB).from_bytes(tokenizer.to_bytes())


def learnt_from(records):
    return tokenizer_for(Tokenization().learn_from(records).with_multiwords(records, {}, {}))


def words(doc):
    return [doc.vocab.strings[key] for key in form_keys(doc)[is_word(doc)].tolist()]


def record(line):
    """`+` joins tokens with no space, and `token=word,word` is a multiword token."""
    found, ranges = [], []
    for chunk in line.split():
        for i, token in enumerate(chunk.split("+"), 1):
            misc = NO_SPACE_AFTER * (i <= chunk.count("+"))
            form, _, parts = token.partition("=")
            if parts:
                ranges.append(Multiword(len(found), len(found) + parts.count(",") + 1, form, misc))
            found += map(Token, parts.split(",")) if parts else [Token(form, misc=misc)]
    return Record(found, ranges)
