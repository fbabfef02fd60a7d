"""Text as people write it, which no treebank shows in full."""

import random

import pytest
import spacy
import toy_treebank
from reading import save
from spacy.attrs import NORM, ORTH
from tokens import learnt_from, record, tokenizer_for, words

from spacy_posinduce import InputError, Lexicon, count_text, write_lexicon
from spacy_posinduce.annotation.annotate import annotate_files
from spacy_posinduce.annotation.writing import Pipeline
from spacy_posinduce.corpus.sources import Text, count
from spacy_posinduce.formats.annotated.conllu import Record, Token
from spacy_posinduce.pipeline.tokenizer import set_tokenization
from spacy_posinduce.tokenizing.tokenization import Tokenization

ELIDING = ["l'+acqua è qui+.", 'ecco "+l\'+oro+" - disse+...', "un'+ora dopo+, l'+eco+."] * 10


@pytest.fixture(scope="module")
def learnt():
    return learnt_from(toy_treebank.records(150))


def sentences(doc):
    return [sentence.text for sentence in doc.sents]


def of_text(tmp_path, lines, **options):
    text = Text([save(tmp_path, "\n".join(lines), "text.txt")])
    text.treebank = options.get("treebank", [])
    return tokenizer_for(count(text).tokenization)


@pytest.mark.parametrize("marks", ["’“”–", "ʼ«»—", "´„“‐"])
def test_look_alikes_are_tokenized_as_the_treebanks_own_marks(marks):
    tokenizer = learnt_from(list(map(record, ELIDING)))
    apostrophe, opening, closing, dash = marks
    text = f"ecco {opening}l{apostrophe}isola{closing} {dash} disse…"
    doc = tokenizer(text)
    assert doc.text == text
    assert words(doc) == ["ecco", opening, f"l{apostrophe}", "isola", closing, dash, "disse", "…"]


def test_look_alikes_are_counted_and_looked_up_as_one(tmp_path):
    corpus = count_text(save(tmp_path, "ak'al ak'al ak’al", "text.txt"), tokenized=True)
    assert (list(corpus.words), corpus.counts.tolist()) == (["ak'al"], [3])
    nlp = spacy.blank("xx")
    nlp.add_pipe("posinduce_ruler").initialize(lexicon=Lexicon.from_dict({"ak'al": "NOUN"}))
    assert [(token.text, token.pos_) for token in nlp("ak’al")] == [("ak’al", "NOUN")]


def test_the_model_sees_no_difference_in_look_alikes_and_little_in_capitals(trained):
    nlp = spacy.load(trained)
    plain, curly = nlp('ta "zz\'lar" qqqdus - un yyy...'), nlp("ta “zz’lar” qqqdus – un yyy…")
    assert (plain.tensor == curly.tensor).all()
    text = "ta zzzlar qqqdus un xxxish yyy."
    assert [(t.pos_, t.head.i) for t in nlp(text.upper())] == [
        (t.pos_, t.head.i) for t in nlp(text)
    ]


@pytest.mark.parametrize(
    "token", ["https://www.a.example/b?c=7", "first.last@a.example", "👍🏽", "🇳🇬", "👩‍🔬", "10.30"]
)
def test_what_the_treebank_never_shows_is_left_to_the_rules(learnt, token):
    for tokenizer in (learnt, tokenizer_for(Tokenization())):
        doc = tokenizer(f"ta {token} un.")
        assert words(doc) == ["ta", token, "un", "."] and len(sentences(doc)) == 1


def test_the_treebank_overrules_the_rules_where_it_shows_cause():
    tokenizer = learnt_from([record(f"ta {n}+.+{n + 9} un+.") for n in range(10, 40)])
    assert words(tokenizer("ta 55.70 un.")) == ["ta", "55", ".", "70", "un", "."]


def test_the_text_shows_which_words_are_abbreviations(tmp_path):
    rng = random.Random(0)
    names, verbs = ["Kaya", "Demir", "Aksoy", "Polat"], ["geldi", "gitti", "uyudu", "bekledi"]
    lines = [
        f"Dç. {rng.choice(names)} sonra {rng.choice(verbs)}. Sonra sonra yedi. Sonra sonra sonra."
        for _ in range(30)
    ]
    text = "Dç. Yıldız yedi. Sonra uyudu."
    assert len(sentences(tokenizer_for(Tokenization())(text))) == 3
    for treebank in ([], toy_treebank.records(20)):
        found = sentences(of_text(tmp_path, lines, treebank=treebank)(text))
        assert found == ["Dç. Yıldız yedi.", "Sonra uyudu."]


def test_the_text_shows_that_the_apostrophe_is_a_letter(tmp_path):
    glottal = of_text(tmp_path, ["xpe ri me' pa ri b'e'.", "k'o jun si' chi'."] * 10)
    assert words(glottal("ri kaj' che'.")) == ["ri", "kaj'", "che'", "."]
    quoting = of_text(tmp_path, ["he said 'yes' and left.", "'no' is a word."] * 10)
    assert words(quoting("say 'che'.")) == ["say", "'", "che", "'", "."]


def test_a_split_needs_a_host_that_can_take_the_clitic():
    def sentence(token, forms, tags):
        found = record(f"{token}={forms} qui+.")
        tagged = zip(found.words, [*tags.split(), "ADV", "PUNCT"], strict=True)
        return found._replace(words=[word._replace(upos=tag) for word, tag in tagged])

    treebank = [
        sentence(*row, "ADP DET")
        for row in [("nei", "in,i"), ("negli", "in,gli"), ("nella", "in,la")]
    ]
    verbs = ["amar", "portar", "cantar", "mangiar", "guardar", "lavar"]
    treebank += [sentence(f"{verb}lo", f"{verb},lo", "VERB PRON") for verb in verbs]
    counts = {"trovar": 9, "trovarlo": 3, "Giancarlo": 5, "nera": 5, "ra": 9, "ri": 9}
    tokenization = Tokenization().learn_from(treebank)
    tokenizer = tokenizer_for(tokenization.with_multiwords(treebank, counts, {"trovar": "VERB"}))
    found = words(tokenizer("nella nera Neri trovarlo Giancarlo"))
    assert found == ["in", "la", "nera", "Neri", "trovar", "lo", "Giancarlo"]


def test_listed_words_with_spaces_are_found():
    treebank = [Record(list(map(Token, ["học sinh", "đi", "học", "."])))] * 5
    assert words(learnt_from(treebank)("Học sinh đi học .")) == ["Học sinh", "đi", "học", "."]


def test_special_cases_are_added_as_in_spacy_and_saved(learnt):
    tokenizer = tokenizer_for(learnt.tokenization)
    tokenizer.add_special_case("zum", [{ORTH: "zu", NORM: "zu"}, {ORTH: "m", NORM: "dem"}])
    tokenizer.add_special_case("gimme", [{"ORTH": "gim"}, {"ORTH": "me"}])
    tokenizer.add_special_case("nun", ["nun"])
    tokenizer = tokenizer_for(tokenizer.tokenization)
    doc = tokenizer("Zum gimme nun, ta")
    assert words(doc) == ["Zu", "dem", "gim", "me", "nun", ",", "ta"]
    assert [span.text for span in doc.spans["multiword_tokens"]] == ["Zum"]
    assert tokenizer.explain("zum ta") == [("SPECIAL", "zu"), ("SPECIAL", "dem"), ("LEARNT", "ta")]
    with pytest.raises(InputError, match="empty"):
        tokenizer.add_special_case("a", ["a", ""])


@pytest.fixture
def saved(learnt, tmp_path):
    nlp = spacy.blank("xx")
    nlp.add_pipe("posinduce_ruler").initialize(lexicon=Lexicon.from_dict({"ta": "DET"}))
    set_tokenization(nlp, learnt.tokenization.with_special_case("à", ["a", "a"]))
    nlp.to_disk(tmp_path / "pipeline")
    return tmp_path / "pipeline"


def test_a_person_overrules_a_saved_tokenizer(cli, saved):
    text = "Qq. Zzz a+b del ja' ta."
    before = spacy.load(saved)(text)
    options = ["--abbreviation", "Qq", "--token", "a+b", "--split", "del=di il"]
    assert "di + il" in cli("special-cases", saved, *options, "--apostrophe-is-letter")
    doc = spacy.load(saved)(text)
    assert words(doc) == ["Qq.", "Zzz", "a+b", "di", "il", "ja'", "ta", "."]
    assert (len(sentences(before)), len(sentences(doc))) == (2, 1)
    cli("special-cases", saved, "--remove", "del")
    assert words(spacy.load(saved)("del a+b")) == ["del", "a+b"]


def forms(conllu):
    blocks = (block.splitlines() for block in conllu.strip().split("\n\n"))
    return [" ".join(x.split("\t")[1] for x in lines if x[0] != "#") for lines in blocks]


@pytest.mark.parametrize(
    ("text", "flag", "expected"),
    [
        ("ta ab. un bc.\nta c", "--sentence-per-line", ["ta ab . un bc .", "ta c"]),
        ("ta a.b nun c .", "--tokenized", ["ta a.b nun ne un c ."]),
        ("ta\nnun\n.\nb\n\nun\nc\n", "--tokenized", ["ta nun ne un . b", "un c"]),
        ("ta à, un", "--plain", ["ta à a a , un"]),
    ],
)
def test_lines_and_tokens_as_the_user_has_them(cli, saved, text, flag, expected):
    assert forms(cli("annotate", saved, "--text", "-", "-o", "-", flag, input=text)) == expected


def test_a_sentence_with_no_end_and_a_word_over_the_limit_are_reported(tmp_path, caplog):
    write_lexicon(Lexicon.from_dict({"ta": "DET"}), tmp_path / "a.lexicon")

    def annotated(text):
        path = save(tmp_path, text, "text.txt")
        return forms("\n".join(annotate_files(Pipeline(str(tmp_path / "a.lexicon")), [path])))

    assert annotated("a" * 10_000 + " ta")[0].split()[0] == "a" * 10_000 and not caplog.text
    annotated("ta un " * 100)
    assert "No end was found for 1 sentence" in caplog.text
    assert "".join(annotated("a" * 10_001)).replace(" ", "") == "a" * 10_001
    assert "10,000" in caplog.text
