"""Treebanks that make a word of every morph, and rules that give way to a large treebank."""

from dataclasses import replace
from itertools import product

from spacy_posinduce.formats.annotated.conllu import NO_SPACE_AFTER, Multiword, Record, Token
from spacy_posinduce.tokenizing.fit_multiwords import learn_multiwords
from spacy_posinduce.tokenizing.linear import outgrowing_rules
from spacy_posinduce.tokenizing.multiwords import Multiwords
from spacy_posinduce.tokenizing.segmenter import Segmenter
from spacy_posinduce.tokenizing.tokenization import Tokenization

STEMS = ["".join(letters) for letters in product("pnsv", ["ir", "alo"], "bd")]


def sentence(*tokens):
    words, ranges = [], []
    for pieces in (token.split("-") for token in tokens):
        if pieces[1:]:
            ranges.append(Multiword(len(words), len(words) + len(pieces), "".join(pieces)))
        words += [Token(piece, "NOUN") for piece in pieces]
    return Record(words, ranges)


def test_a_new_token_is_split_into_a_new_sequence_of_known_pieces():
    endings = ["tu-q", "tu-k", "ghllag-meng", "lgu-u-q", "meng"]
    treebank = [sentence(f"{s}-{endings[i % 5]}", "tafsi") for i, s in enumerate(STEMS)]
    model = Multiwords.from_parts(learn_multiwords(treebank, {}, {}).to_parts())
    assert model.split("Sorbalghllaglguuk") == ("Sorbal", "ghllag", "lgu", "u", "k")
    for token in ("tafsi", "12q", "tu" * 500):
        assert model.split(token) == (token,)


def test_the_letters_around_a_cut_show_where_a_new_piece_ends():
    endings = ["".join(letters) for letters in product("tm", "ue", ["", "k", "ng"])]
    tokens = [f"{stem}gh-{ending}-q" for stem, ending in zip(STEMS, endings, strict=False)]
    model = learn_multiwords([sentence(token) for token in tokens], {}, {})
    assert model.weights["letters hg|"] > 0 > model.weights["letters g|h"]
    sure = replace(model, weights={"letters hg|": 50})
    assert sure.split("kaghwoliq") == ("kagh", "woli", "q")
    assert replace(model, weights={}).split("kaghwoliq") == ("kaghwoli", "q")


def test_a_treebank_that_splits_only_clitics_gets_no_such_model():
    treebank = [sentence(f"{stem}-lo", f"{stem}a", f"{stem}-me-lo", f"{stem}o") for stem in STEMS]
    assert not learn_multiwords(treebank, {}, {}).segmented
    assert not learn_multiwords([sentence(f"{stem}-lo") for stem in STEMS], {}, {}).segmented


def test_a_name_is_split_only_if_the_treebank_splits_many():
    names = [sentence(f"{stem.title()}-dir", stem + "a", stem + "e") for stem in STEMS]
    common = [sentence(f"{stem}u-dir") for stem in STEMS]
    few, many = (learn_multiwords(common + names[:n], {}, {}) for n in (5, 12))
    assert few.split("Kolodir") == ("Kolodir",)
    assert Multiwords.from_parts(many.to_parts()).split("Kolodir") == ("Kolo", "dir")


def test_a_case_is_shared_between_its_forms_with_and_without_the_rules():
    assert list(outgrowing_rules([(["a", "rule True"], True, 2.0)], trust=0.5)) == [
        (["a", "rule True"], True, 1.5),
        (["a"], True, 0.5),
    ]


def test_a_large_treebank_outgrows_the_caution_before_lower_case():
    def sentences(size):
        words = [Token("Bu"), Token("var", misc=NO_SPACE_AFTER), Token("!")]
        segmenter = Segmenter(Tokenization().learn_from([Record(words)] * size))
        return sum(segmenter.sentence_starts(segmenter.paragraph("Bu var! bu var!")))

    assert (sentences(5), sentences(2000)) == (1, 2)
