"""Scoring a pipeline on a treebank's gold words, and on its raw text."""

from collections.abc import Container, Iterator
from itertools import compress
from statistics import mean
from typing import Any

import numpy as np
from spacy.language import Language

from ..annotation.analysis import AnalysisOptions, analyse
from ..annotation.passages import split_passages
from ..annotation.records import HEAD_CONF, POS_CONF
from ..formats import notation
from ..formats.annotated.conllu import Record, Token, has_space_after, misc_value
from ..formats.annotated.glossed import has_glosses
from ..tokenizing.boundaries import marks_are_inside_tokens
from ..treebanks.copies import LEARNT_FROM, copy_key
from .glosses import gloss_both_ways, score_glossings
from .lexicons import Matches, calibration, percent
from .ud_measures import score_records

# The column that gold must fill for a measure to mean anything.
_NEEDS = {
    **dict.fromkeys(["pos", "upos"], "upos"),
    **dict.fromkeys(["tag", "xpos"], "xpos"),
    **dict.fromkeys(["morph", "ufeats", "macro_f1", "micro_f1"], "feats"),
    **dict.fromkeys(["uas", "las"], "deprel"),
    "lemmas": "lemma",
}
_CONFIDENT = AnalysisOptions(confidence=True)
_SHOWN_SENTENCES = 4
_SHOWN_WORDS = range(6, 13)


def score_pipeline(nlp: Language, gold: list[Record], seen: Container[str]) -> dict[str, Any]:
    """Run the pipeline on the gold words and on their raw text, and score both.

    The result is that of `score_analyses`. `seen` holds the word forms met in training.
    """
    is_unseen = [form not in seen for record in gold for form in record.forms()]
    from_text = analyse_raw_text(nlp, gold) if shows_raw_text(gold) else None
    scores = score_analyses(list(analyse(nlp, gold, _CONFIDENT)), gold, is_unseen, from_text)
    scores |= score_glossings(gold, gloss_both_ways(nlp, gold))
    learnt = set(nlp.meta.get(LEARNT_FROM, "").split())
    if learnt and (copies := sum(copy_key(record) in learnt for record in gold)):
        scores["scored"]["copies"] = copies
    return scores


def analyse_raw_text(nlp: Language, gold: list[Record]) -> list[Record]:
    """Run the pipeline on the running text of gold sentences, with no hint of their tokens."""
    return list(analyse(nlp, split_passages(raw_text(gold), lambda: nlp), _CONFIDENT))


def score_analyses(
    found: list[Record],
    gold: list[Record],
    is_unseen: list[bool],
    from_text: list[Record] | None = None,
) -> dict[str, Any]:
    """Score analysed sentences against gold, and return a table of measures under each name.

    `found` has the gold words, and `is_unseen` a flag for each of them. `all` and `unseen` hold the
    paper's measures, and `gold_words` holds UD's. `raw_text` holds UD's for `from_text`, the
    sentences found in raw text, if given. Measures that gold has no column for are left out.
    """
    pairs = [
        p for a, b in zip(found, gold, strict=True) for p in zip(a.words, b.words, strict=True)
    ]
    tables = {
        "all": score_tokens(pairs),
        "unseen": score_tokens(list(compress(pairs, is_unseen))),
        "gold_words": score_records(gold, found),
    }
    for given in ("tokens", "sentences", "words"):
        del tables["gold_words"][given]
    if from_text:
        tables["raw_text"] = score_records(gold, from_text)
    lacking = {m for m, column in _NEEDS.items() if not any(getattr(w, column) for _, w in pairs)}
    scores = {name: {m: t[m] for m in t if m not in lacking} for name, t in tables.items()}
    trees = sum(map(Record.has_tree, gold))
    blank = sum(not _is_tagged(word) for _, word in pairs)
    blank = 0 if blank == len(pairs) and has_glosses(gold) else blank
    scored = {"sentences": len(gold), "trees": trees, "words": len(pairs) - blank, "blank": blank}
    # A glosser does better with the translations, which raw text lacks.
    shown = found if has_glosses(found) else from_text or found
    scores["calibration"] = _calibration(pairs)
    return {**scores, "scored": scored, "sentences": _sample(shown)}


def shows_raw_text(gold: list[Record]) -> bool:
    """Return whether the sentences show how their text is written, and not just their words."""
    tokens = (token for record in gold for token in record.tokens())
    if any(not has_space_after(token.misc) or " " in token.form for token in tokens):
        return True
    # A text with a space after every token is still one if it has tokens to split or keep whole.
    return any(record.multiwords for record in gold) or marks_are_inside_tokens(gold)


def raw_text(records: list[Record]) -> Iterator[str]:
    """Yield the sentences' texts, with a line break before each one that opens a paragraph."""
    for record in records:
        yield "\n" + record.text() if record.opens_paragraph() else record.text()


def score_tokens(pairs: list[tuple[Token, Token]]) -> dict[str, float]:
    """Compute the paper's measures, in percent, from pairs of a found word and its gold word.

    Feature F1 is over attributes, POS among them. UAS and LAS leave out punctuation.
    """
    parsed = [(f, gold) for f, gold in pairs if gold.head is not None and gold.deprel != "punct"]
    pairs = [(found, gold) for found, gold in pairs if _is_tagged(gold)]
    matches = Matches(key=str)
    for found, gold in pairs:
        matches.add(_attributes(found), _attributes(gold))
    by_attribute = [scores["f1"] for scores in matches.by_key().values() if scores["support"]]

    attached = [(found, gold) for found, gold in parsed if found.head == gold.head]
    same_features = (notation.parse(f.feats) == notation.parse(g.feats) for f, g in pairs)
    return {
        "words": len(pairs),
        "pos": percent(sum(found.upos == gold.upos for found, gold in pairs), len(pairs)),
        "tag": percent(sum(found.xpos == gold.xpos for found, gold in pairs), len(pairs)),
        "morph": percent(sum(same_features), len(pairs)),
        "macro_f1": round(mean(by_attribute or [0]), 2),
        "micro_f1": matches.micro()["f1"],
        "uas": percent(len(attached), len(parsed)),
        "las": percent(
            sum(not g.head or f.deprel == g.deprel for f, g in attached if g.deprel),
            sum(bool(g.deprel) for _, g in parsed),
        ),
    }


def _is_tagged(token: Token) -> bool:
    return bool(token.upos or token.xpos or token.feats)


def _calibration(pairs: list[tuple[Token, Token]]) -> dict[str, float]:
    """Compute the calibration error of `PosConf` and of `HeadConf`, where the words have them."""
    outcomes = {
        POS_CONF: [(f, f.upos == g.upos) for f, g in pairs if g.upos],
        HEAD_CONF: [(f, f.head == g.head) for f, g in pairs if g.head is not None],
    }
    errors = {}
    for name, judged in outcomes.items():
        if given := [(float(p), right) for f, right in judged if (p := misc_value(f.misc, name))]:
            errors[name] = calibration(*np.array(given).T)["calibration_error"]
    return errors


def _attributes(token: Token) -> tuple[str, ...]:
    """Return the word's part of speech and features as a lexicon's attributes."""
    return notation.parse(f"{token.upos}|{token.feats}")


def _sample(records: list[Record]) -> list[list[dict[str, Any]]]:
    """Pick a few short sentences to show in a report, evenly spaced, as lists of dicts."""
    fitting = [record for record in records if len(record.words) in _SHOWN_WORDS]
    chosen = fitting[:: max(len(fitting) // _SHOWN_SENTENCES, 1)][:_SHOWN_SENTENCES]
    return [[word._asdict() for word in record.words] for record in chosen or records[:1]]
