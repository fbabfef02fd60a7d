"""Between interlinear phrases and sentences of CoNLL-U."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...util.errors import MAX_WORD_LENGTH, InputError
from ...util.spelling import is_punctuation, is_wordlike
from ..annotated.conllu import NO_SPACE_AFTER, Record, Token
from ..annotated.glossed import (
    GLOSS,
    MGLOSS,
    Analysis,
    analysis_of,
    misc_text,
    stem_gloss,
    translation_comment,
    translations_of,
    with_analysis,
)
from ..annotated.model_mark import filled_cells, gloss_cells, marked, model_cells
from .labels import Labeller
from .lines import one_token
from .model import ANALYSIS, GLOSSES, MORPHEMES, TAGS, Document, Phrase, Word
from .punctuation import spaces_after, split_punctuation

# The cells of CoNLL-U that come of each role.
_CELLS = {MORPHEMES: ("mseg", "lemma"), GLOSSES: ("mgloss", "feats"), TAGS: ("upos", "xpos")}


def to_records(
    document: Document, labeller: Labeller | None, has_pos: bool = False, guesses: bool = False
) -> Iterator[Record]:
    """Yield a sentence for each phrase that has words. With no `labeller`, the words are bare.

    `has_pos` says whether tags are to be mapped to UPOS. With `guesses`, all is kept, and what a
    program guessed is marked as a model's. Without, only what is fit to learn from is.
    """
    for phrase in filter(_has_words, document.phrases):
        tokens, cells = list[Token](), set()
        for word, parts, core in _parted(phrase):
            if len(word.form) > MAX_WORD_LENGTH:
                cause = f"a word is over {MAX_WORD_LENGTH:,} characters long"
                raise InputError(cause, document.path, word.line)
            own = [Word(part, line=word.line) for part in parts]
            if labeller:
                own[core] = replace(word if guesses else _unguessed(word), form=parts[core])
            number = len(tokens) + core + 1
            cells |= {(name, number) for role in own[core].guessed for name in _CELLS[role]}
            tokens += [_token(each, labeller, has_pos) for each in own]
        if not guesses:
            # Features and a lemma make no reading without a tag.
            tokens = [t if t.upos or t.xpos else t._replace(feats="", lemma="") for t in tokens]
        record = _with_comments(Record(_spaced(tokens, phrase)), phrase)
        cells &= filled_cells(record) | gloss_cells(record)
        yield marked(record, cells) if cells else record


def filled_phrases(document: Document, records: Iterable[Record]) -> list[Phrase]:
    """Return a document's phrases with what the sentences, made from them, have for their gaps."""
    sentences, phrases = iter(records), []
    spellings = {one_token(w.tag): w.tag for phrase in document.phrases for w in phrase.words}
    for phrase in document.phrases:
        tokens = next(sentences).words if _has_words(phrase) else []
        words, start = {}, 0
        for word, parts, core in _parted(phrase):
            words[id(word)] = _filled(word, tokens[start + core], spellings)
            start += len(parts)
        phrases.append(replace(phrase, words=[words.get(id(w), w) for w in phrase.words]))
    return phrases


def to_phrase(record: Record) -> Phrase:
    """Convert a sentence to a phrase. A multiword token is one word, with clitics."""
    guessed, words = model_cells(record), []
    for token in record.tokens():
        own = record.words[token.start : token.end]
        parts = [analysis_of(word).lines() for word in own]
        lines = ("=".join(line) if all(line) else "" for line in zip(*parts, strict=True))
        analysis, gloss = Analysis.parse(*lines), misc_text(own[0].misc, GLOSS)
        tag = "+".join(filter(None, (word.xpos or word.upos for word in own)))
        is_punct = is_punctuation(token.form)
        word = Word(token.form, analysis, "" if is_punct else tag)
        word.gloss = "" if own[1:] or gloss == stem_gloss(analysis) else gloss
        names = {MORPHEMES: "mseg", GLOSSES: "mgloss", TAGS: "xpos" if own[0].xpos else "upos"}
        word.guessed = frozenset(r for r, n in names.items() if (n, token.start + 1) in guessed)
        words.append(word)
    unplaced = {r: text for r in _CELLS if (text := record.comment(f"unmatched_{r}"))}
    own_id, speaker = record.comment("sent_id"), record.comment("speaker")
    text = record.text().strip()
    return Phrase(
        words, text, translations_of(record), own_id, speaker, record.opens_paragraph(), unplaced
    )


def _has_words(phrase: Phrase) -> bool:
    return any(word.form for word in phrase.words)


def _parted(phrase: Phrase) -> Iterator[tuple[Word, list[str], int]]:
    """Yield each word with its tokens, which part its punctuation from it, and its own place."""
    for word in (word for word in phrase.words if word.form):
        parts = split_punctuation(word.form, word.analysis.lines()[0])
        is_word = list(map(is_wordlike, parts))
        yield word, parts, is_word.index(max(is_word))


def _unguessed(word: Word) -> Word:
    """Return the word with only what a person gave."""
    morphemes, glosses = word.analysis
    morphemes = () if MORPHEMES in word.guessed else morphemes
    analysis = Analysis(morphemes, () if GLOSSES in word.guessed else glosses)
    tag, lemma = "" if TAGS in word.guessed else word.tag, word.lemma if morphemes else ""
    return replace(word, analysis=analysis, tag=tag, lemma=lemma, guessed=frozenset())


def _token(word: Word, labeller: Labeller | None, has_pos: bool) -> Token:
    token = Token(word.form, line=word.line)
    if labeller is None:
        return token
    upos, feats = labeller.labels(word.tag, word.analysis, has_pos)
    if has_pos and not word.tag and is_punctuation(word.form):
        upos = "PUNCT"
    token = token._replace(upos=upos, xpos=one_token(word.tag), feats=feats, lemma=word.lemma)
    return with_analysis(token, word.analysis, word.gloss)


def _spaced(tokens: list[Token], phrase: Phrase) -> list[Token]:
    """Mark the tokens that no space follows."""
    spaces = spaces_after([token.form for token in tokens], phrase.text)
    return [
        token
        if space
        else token._replace(misc="|".join(filter(None, [token.misc, NO_SPACE_AFTER])))
        for token, space in zip(tokens, spaces, strict=True)
    ]


def _with_comments(record: Record, phrase: Phrase) -> Record:
    """Give a sentence its ID, speaker, text and translations, and any line that did not fit."""
    text = record.text().strip()
    named = {
        "sent_id": one_token(phrase.id.replace("/", " ")),
        "speaker": phrase.speaker,
        "text": text,
    }
    named["text_original"] = "" if phrase.text == text else phrase.text
    comments = ["# newpar"] if phrase.opens_paragraph else []
    comments += [f"# {name} = {value}" for name, value in named.items() if value]
    comments += [translation_comment(*pair) for pair in phrase.translations.items()]
    comments += [f"# unmatched_{role} = {line}" for role, line in phrase.unplaced.items()]
    return record._replace(comments=comments)


def _filled(word: Word, token: Token, spellings: dict[str, str]) -> Word:
    """Return the word with a token's analysis and tag, each marked as a guess where it is new."""
    tag = token.xpos or token.upos
    analysis = analysis_of(token) if misc_text(token.misc, MGLOSS) else word.analysis
    new = replace(word, tag=word.tag or spellings.get(tag, tag))
    if word.analysis.has_gaps or not word.analysis.morphemes:
        new.analysis = Analysis(word.analysis.morphemes or analysis.morphemes, analysis.glosses)
    cells = zip(
        ANALYSIS,
        (*word.analysis, word.tag),
        (*new.analysis, new.tag),
        strict=True,
    )
    new.guessed = word.guessed | {role for role, before, after in cells if before != after}
    return new
