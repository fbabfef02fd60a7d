from random import Random

import spacy

from spacy_posinduce.corpus.sample import first_words
from spacy_posinduce.formats.annotated.conllu import Token
from spacy_posinduce.training.distilling import agree, analyse_for_votes, variants


def votes(tags, heads, relations, sure):
    cells = zip("abc", tags.split(), heads, relations.split(), strict=True)
    return [(Token(form, tag, head=head, deprel=rel), sure, sure) for form, tag, head, rel in cells]


def test_a_sure_member_outvotes_two_doubtful_ones_and_not_two_fairly_sure():
    one = votes("DET NOUN VERB", [1, 2, 2], "det nsubj ROOT", 0.9)

    def with_two(sure):
        other = votes("PRON NOUN VERB", [2, 2, 2], "nsubj obj ROOT", sure)
        return [(word.upos, word.head, word.deprel) for word in agree([other, one, other])]

    assert with_two(0.4) == [("DET", 2, "det"), ("NOUN", 3, "nsubj"), ("VERB", 0, "ROOT")]
    assert with_two(0.5) == [("PRON", 3, "nsubj"), ("NOUN", 3, "obj"), ("VERB", 0, "ROOT")]


def test_votes_for_a_cycle_still_give_a_tree():
    first, second = (votes("X X X", h, "x x x", 0.5) for h in ([1, 2, 2], [2, 0, 2]))
    first[0], second[1] = (first[0][0], 1, 0.9), (second[1][0], 1, 0.8)
    assert [word.head for word in agree([first, second])] == [2, 3, 0]


def test_taggers_alone_agree_on_no_tree():
    words = agree([votes("DET NOUN VERB", [None] * 3, "_ _ _", 1)] * 2)
    assert [(word.upos, word.head) for word in words] == [
        ("DET", None),
        ("NOUN", None),
        ("VERB", None),
    ]


def test_a_variant_swaps_only_words_of_one_reading():
    train = [[Token("a", "DET"), Token(noun, "NOUN")] for noun in ("dog", "cat")]
    train[0].append(Token("dogs", "NOUN", feats="Number=Plur"))
    assert set(map(" ".join, variants(train, Random(0)))) == {
        *("a dog dogs", "a cat dogs", "a dog", "a cat")
    }


def test_first_words_end_with_the_sentence_that_reaches_the_number():
    sentences = [["a", "b"], ["c", "d"], ["e"]]
    assert [len(first_words(sentences, n)) for n in (0, 2, 3, 9)] == [0, 1, 2, 3]


def test_a_pipeline_with_no_parser_and_no_confidences_votes_in_full():
    nlp = spacy.blank("xx")
    nlp.add_pipe("attribute_ruler").add([[{"ORTH": "a"}]], {"POS": "DET"})
    assert analyse_for_votes(nlp, [["a"]], "test") == [[(Token("a", "DET"), 1, 1)]]
