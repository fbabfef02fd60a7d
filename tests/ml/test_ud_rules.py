"""UD's rules: against UD's own validator, by hand, and the compiled search against `judge`."""

import re
import subprocess
import sys
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from spacy_posinduce.formats import notation
from spacy_posinduce.formats.tags.relations import UD_RELATIONS
from spacy_posinduce.ml.mending import Choices, best_by_group, choose_tags, mend
from spacy_posinduce.ml.trees import best_tree
from spacy_posinduce.ml.ud_rules import TAGS, Word, judge, kept_rules, outer_tag, rule_tables
from spacy_posinduce.util.compiled import interpreted

RELATIONS = sorted(UD_RELATIONS - {"root", "goeswith"})
LABELS = ["ROOT", *RELATIONS, "nsubj:outer"]
RULES = rule_tables(LABELS, kept_rules(LABELS, []))
USUAL = {"aux": "AUX", "cop": "AUX", "det": "DET", "punct": "PUNCT", "nummod": "NUM"}
USUAL |= {"advmod": "ADV", "expl": "PART"}
VERB = Word("VERB", "root", 0)


def breaches(words):
    return {rule for rule, is_kept in judge(words) if not is_kept}


def refused(trees, folder):
    """The places of the trees in which the validator finds an error at level 3."""
    with (folder / "trees.conllu").open("w") as file:
        for n, words in enumerate(trees):
            file.write(f"# sent_id = s{n}\n# text = {' '.join('w' * len(words))}\n")
            for i, (tag, relation, head) in enumerate(words):
                head = 0 if head == i else head + 1
                file.write(f"{i + 1}\tw\tw\t{tag}\t_\t_\t{head}\t{relation}\t_\t_\n")
            file.write("\n")
    program = Path(sys.executable).with_name("udvalidate")
    command = [program, "--lang", "ud", "--level", "3", "--max-err", "0", file.name]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    errors = re.findall(r"Sent s(\d+).*?\[L\d (?!WARNING)", done.stdout + done.stderr)
    return set(map(int, errors))


def word(relation, head, tag=None):
    return Word(tag or USUAL.get(relation, "X"), relation, head)


def test_the_rules_refuse_just_what_the_validator_does(tmp_path):
    tags = notation.CURRENT_TAGS
    trees = [[VERB, word(r, 0, tag)] for r, tag in product(RELATIONS, tags)]
    trees += [[VERB, word(a, 0), word(b, 1)] for a, b in product(RELATIONS, repeat=2)]
    trees += [[VERB, word(r, 0, t), word("obl", 1)] for r in RELATIONS for t in ("NOUN", "PRON")]
    trees += [[word(r, 1), Word("VERB", "root", 1)] for r in RELATIONS]
    single = ["nsubj", "csubj", "nsubj:outer", "nsubj:pass", "obj", "iobj"]
    trees += [[VERB, word(a, 0), word(b, 0)] for a, b in product(single, repeat=2)]
    ours = {n for n, words in enumerate(trees) if breaches(words)}
    assert ours == refused(trees, tmp_path) and len(ours) > 300


def mended(arcs, logits, tags, may_move=None):
    fit = np.ascontiguousarray(-1000 * ~RULES.suits.T, np.float32)
    by_tag, best = choose_tags(np.float32(tags), fit)
    heads, scores = best_tree(arcs), np.float32(logits + by_tag)
    is_root = heads == np.arange(len(heads))
    scores[:, 0], scores[is_root] = -np.inf, -np.inf
    scores[is_root, 0] = 0
    labels, may_move = scores.argmax(axis=1), ~is_root if may_move is None else may_move
    mend(heads, labels, Choices(np.float32(arcs), scores, best, may_move), RULES)
    rows = enumerate(zip(labels.tolist(), heads.tolist(), strict=True))
    return [Word(TAGS[best[i, label]], LABELS[label].lower(), head) for i, (label, head) in rows]


def test_plain_python_mends_as_numba_does():
    rng = np.random.default_rng(0)
    for n in rng.integers(1, 12, 30):
        given = [3 * rng.normal(size=(n, width)) for width in (n, len(LABELS), len(TAGS))]
        with interpreted():
            plain = mended(*given)
        assert plain == mended(*given)


def test_any_scores_give_a_tree_that_the_validator_passes(tmp_path):
    rng, trees = np.random.default_rng(0), []
    for n in [*rng.integers(1, 25, 200), 256]:
        tags = 3 * rng.normal(size=(n, len(TAGS)))
        tags[:, [TAGS.index("CONJ"), -1]] = -np.inf
        tags[rng.random(n) < 0.2, TAGS.index("PUNCT")] = 100
        trees.append(mended(3 * rng.normal(size=(n, n)), rng.normal(size=(n, len(LABELS))), tags))
    assert not any(map(breaches, trees)) and not refused(trees, tmp_path)
    assert all(sum(w.head == i for i, w in enumerate(words)) == 1 for words in trees)


def scores(names, *rows):
    return np.array([[row.get(name, -20.0) for name in names] for row in rows])


@pytest.mark.parametrize(
    ("lead", "expected"), [(1, ("AUX", "aux")), (5, ("VERB", "xcomp"))], ids=["tag", "relation"]
)
def test_of_a_tag_and_a_relation_that_clash_the_less_sure_gives_way(lead, expected):
    logits = scores(LABELS, {}, {"aux": 0, "xcomp": -3})
    tags = scores(TAGS, {"VERB": 0}, {"VERB": 0, "AUX": -lead})
    assert mended(scores([0, 1], {0: 0}, {0: 0}), logits, tags)[1][:2] == expected


@pytest.mark.parametrize(
    ("other_head", "may_move", "expected"),
    [(-1, True, ("nsubj", 1)), (-9, True, ("obj", 0)), (-1, False, ("obj", 0))],
)
def test_a_second_subject_takes_the_cheapest_way_out(other_head, may_move, expected):
    arcs = scores(range(3), {0: 0}, {0: 0}, {0: 0, 1: other_head})
    logits = scores(LABELS, {}, {"nsubj": 0, "obj": -6}, {"nsubj": 0, "obj": -4})
    tags = scores(TAGS, *[{"VERB": 0}] * 3)
    found = mended(arcs, logits, tags, np.array([False, True, may_move]))
    assert [w[1:] for w in found] == [("root", 0), ("nsubj", 0), expected]


def test_a_rule_is_dropped_only_if_the_trees_break_it_as_a_habit():
    good, bad = [VERB, word("aux", 0)], [VERB, word("aux", 0, "VERB")]
    every = set(kept_rules(LABELS, []))
    assert every - set(kept_rules(LABELS, [bad] * 3 + [good] * 5)) == {"tags of aux"}
    assert set(kept_rules(LABELS, [bad] * 2)) == every
    assert set(kept_rules(LABELS, [bad] * 3 + [good] * 20)) == every


def test_a_scheme_that_is_not_uds_has_no_rules():
    assert kept_rules(["ROOT", "SUBJ"], [[VERB, word("SUBJ", 0)]]) == []


def test_a_fixed_phrase_goes_by_its_outer_tag():
    assert [outer_tag("ADP", "ExtPos=ADV"), outer_tag("ADP", "Case=Gen")] == ["ADV", "ADP"]
    assert outer_tag("SPACE", "_") == ""


def test_the_best_label_of_each_group():
    best, columns = best_by_group(np.float32([[1, 5, 2], [7, 0, 3]]), np.array([0, 2, 0]), 3)
    assert best.tolist() == [[2, -np.inf, 5], [7, -np.inf, 0]]
    assert columns[:, [0, 2]].tolist() == [[2, 1], [0, 1]]
