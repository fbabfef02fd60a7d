import numpy as np
import pytest
import toy

from spacy_posinduce import Corpus, InputError, bootstrap_lexicon, read_lexicon
from spacy_posinduce.bootstrap.classifier import describe, unanimous
from spacy_posinduce.bootstrap.induce import purify
from spacy_posinduce.bootstrap.suffix_classes import Keys, cluster_suffixes, stems_of
from spacy_posinduce.formats.seeds.suffix_sheets import SheetRow, read_sheet, write_sheet
from spacy_posinduce.util.matrices import one_hot


def test_primary_and_secondary_keys():
    # Columns: ed, ing, s. Verbs take all three, and many nouns take s alone.
    takes = np.array([[1, 1, 1]] * 3 + [[1, 1, 0]] + [[0, 0, 1]] * 9, dtype=bool)
    assert cluster_suffixes(takes) == [Keys([0, 1], [2])]
    assert np.flatnonzero(stems_of(Keys([0, 1], [2]), takes)).tolist() == [0, 1, 2]


def test_a_vote_must_be_unanimous_and_clear():
    def margins(ab, ac, bc):
        return [[np.inf, ab, ac], [-ab, np.inf, bc], [-ac, -bc, np.inf]]

    votes = np.array([margins(1, 2, 0), margins(0.4, 2, 0), margins(1, -1, 1)])
    assert unanimous(votes, 0.5).tolist() == [0, -1, -1]


def test_purifying_removes_a_word_whose_contexts_disagree():
    contexts, labels = np.repeat([0, 1], 20), np.repeat([0, 1], [21, 19])
    kept = purify(
        one_hot(contexts, 2).astype(float), np.eye(2, dtype=bool)[labels], np.random.default_rng(0)
    )
    assert kept.tolist() == [0] * 20 + [-1] + [1] * 19


def test_words_in_the_same_contexts_differ_by_their_other_forms():
    stems = toy.NOUNS[:100]
    corpus = Corpus.from_sentences([word] for word in [*stems, *(s + "ly" for s in stems[:50])])
    with_form, same, without = describe(corpus, [stems[0], stems[1], stems[-1]], []).toarray()
    assert with_form @ same == pytest.approx(with_form @ without + 0.6**2, abs=0.15)


def test_from_sheet_to_lexicon(cli, tmp_path, data, gold):
    text = ["--text", data / "text.txt"]
    cli("suffixes", *text, "-o", "sheet.xlsx")
    rows = read_sheet(tmp_path / "sheet.xlsx")
    assert {"iyor", "dus", "lar"} <= {row.suffix for row in rows} and not any(r.label for r in rows)
    assert "no suffix class has a label" in cli(
        "bootstrap", *text, "--labels", "sheet.xlsx", "-o", "x", fails=True
    )

    # The past tense's row is left empty, so its words must be found by their contexts.
    filled = [
        r._replace(label=gold[r.examples[0]].split("|")[0] * (r.suffix != "dus")) for r in rows
    ]
    write_sheet(tmp_path / "sheet.xlsx", filled)
    cli("bootstrap", *text, "--labels", "sheet.xlsx", "-o", "out.tsv", "--stages", "stages")
    found = read_lexicon(tmp_path / "out.tsv")
    assert (
        np.mean([gold[word].startswith(found.readings(word)[0].attributes) for word in found])
        > 0.95
    )
    assert len(found) > len(read_lexicon(tmp_path / "stages/purified.tsv"))
    (tmp_path / "sheet.xlsx").touch()  # as a spreadsheet's saving does
    cli("suffixes", *text, "-o", "sheet.xlsx")
    assert read_sheet(tmp_path / "sheet.kept-1.xlsx") == filled


def test_a_sheet_from_another_text_is_refused(tmp_path, corpus):
    write_sheet(tmp_path / "sheet.tsv", [SheetRow("ing", "ing", [], "TAG=VBG")])
    with pytest.raises(InputError, match="line 2: this text has no class 'ing'"):
        bootstrap_lexicon(corpus, tmp_path / "sheet.tsv")


def test_too_little_text_says_what_is_short(seed):
    with pytest.raises(InputError, match="too small: it has 0 lower-case words"):
        bootstrap_lexicon(Corpus.from_sentences([["a", "b"]]), seed=seed)
