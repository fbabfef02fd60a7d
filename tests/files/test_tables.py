import csv
import io
import unicodedata

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_posinduce import InputError, Lexicon, read_lexicon, write_lexicon
from spacy_posinduce.files.tables import write_table
from spacy_posinduce.formats.annotated.conllu import Token, read_conllu, write_conllu
from spacy_posinduce.formats.annotated.twt import join_pieces
from spacy_posinduce.formats.seeds.suffix_sheets import SheetRow, read_sheet, write_sheet

ROWS = [
    ["word", "attributes"],
    ["ház", "POS=NOUN|Number=Plur,Sing"],
    ['"', "POS=PUNCT"],
    ["#", "POS=SYM"],
]
CLEAN = "".join("\t".join(row) + "\n" for row in ROWS)
AWKWARD = ["#", '"', "NA", "null", "=A1", "1/2", "_", "007", "a,b", "10 000", "TRUE", "word"]
words = st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=6).map(
    lambda word: unicodedata.normalize("NFC", word)
)
readings = st.sampled_from(["POS=NOUN|Number=Plur", "POS=VERB", "TAG=%2C", "Case=Acc,Nom"])


def as_csv(**dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(ROWS)
    return text.getvalue()


def entries(lexicon):
    return {word: [reading.attributes for reading in lexicon.readings(word)] for word in lexicon}


def read(folder, text, name="seed.tsv"):
    (folder / name).write_bytes(text.encode())
    return entries(read_lexicon(folder / name))


VARIANTS = {
    "title": "My seed, version 2\n\n" + CLEAN,
    "no header": CLEAN.partition("\n")[2],
    "header case": CLEAN.replace("word\tattributes", "Word\tATTRIBUTES"),
    "commas": as_csv(),
    "semicolons": as_csv(delimiter=";"),
    "quoted tabs": as_csv(delimiter="\t"),
    "all quoted": as_csv(delimiter="\t", quoting=csv.QUOTE_ALL),
    "spaces": CLEAN.replace("\t", " \t ").replace("|", " | "),
    "bare tags": CLEAN.replace("POS=NOUN", "noun").replace("POS=", ""),
    "empty rows": CLEAN.replace("\n", "\t\t\n\t\n"),
    "columns swapped": "".join(f"{b}\t{a}\n" for a, b in ROWS),
    "nfd": unicodedata.normalize("NFD", CLEAN),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_variants_give_the_clean_seed(tmp_path, variant):
    assert read(tmp_path, VARIANTS[variant]) == {word: [text] for word, text in ROWS[1:]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the lexicon is empty"),
        ("word\tattributes\ndog\t\n", "the lexicon is empty"),
        ("word\tattributes\ndog\tNOUN\ncat NOUN\n", "line 3: .*is a tab missing"),
        ("word\tattributes\ndog\tNOUM\n", "line 2: 'NOUM' is neither"),
        ("word\tattributes\ndog\tPOS=\n", "line 2: .*not Feature=Value"),
        ("word\tattributes\tcount\ndog\tNOUN\tmany\n", "line 2: the count"),
        ("word\tattributes\tconfidence\ndog\tNOUN\t7\n", "line 2: the confidence"),
        ("word,attributes\ndog,POS=NOUN,VERB\n", "line 2: has 3 columns"),
        ('word,attributes\n"dog,NOUN\ncat,NOUN\n', "line 2: a quote opens"),
        ("".join(f"w{i}\tF={i}\n" for i in range(5001)), "over 5,000 distinct attributes"),
    ],
    ids=range(10),
)
def test_bad_seeds_are_named(tmp_path, text, message):
    with pytest.raises(InputError, match=f"seed.tsv.*{message}"):
        read(tmp_path, text)


@pytest.mark.parametrize("name", ["out.tsv", "out.lexicon"])
@given(st.dictionaries(words, st.lists(readings, min_size=1, unique=True)))
def test_lexicons_survive_a_round_trip(tmp_path, name, content):
    content = dict.fromkeys(AWKWARD, ("POS=X",)) | content
    write_lexicon(Lexicon.from_dict(content), tmp_path / name)
    assert entries(read_lexicon(tmp_path / name)) == {w: list(r) for w, r in content.items()}


@pytest.mark.parametrize("name", ["sheet.tsv", "sheet.xlsx"])
@given(st.lists(words, max_size=3))
def test_sheets_survive_a_round_trip(tmp_path, name, more):
    rows = [SheetRow(w, w, w.split(), "TAG=VBG", line) for line, w in enumerate(AWKWARD + more, 2)]
    write_sheet(tmp_path / name, rows)
    assert read_sheet(tmp_path / name) == rows


def test_workbook_cells_are_text_and_a_formula_is_refused(tmp_path):
    write_table(tmp_path / "a.xlsx", ["word", "attributes"], [[word, "noun"] for word in AWKWARD])
    assert list(read_lexicon(tmp_path / "a.xlsx")) == AWKWARD
    workbook = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert {cell.data_type for cell in workbook.active["A"]} == {"s"}
    workbook.active["A3"] = "=1+1"
    workbook.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="line 3: cell A3 has become a formula"):
        read_lexicon(tmp_path / "a.xlsx")


@given(st.text('ab1\t\n,;"=| ', max_size=40), st.sampled_from(["a.tsv", "a.conllu"]))
def test_readers_answer_or_name_the_file(tmp_path, text, name):
    (tmp_path / name).write_text(text)
    for reader in (read_lexicon, read_sheet):
        try:
            reader(tmp_path / name)
        except InputError as error:
            assert name in str(error)


def test_unimorph_is_mapped_and_unmapped_tags_are_counted(tmp_path, caplog):
    found = read(tmp_path, "hus\thuset\tN;DEF;SG\n\ngå\tgået\tV;V.PTCP;PST;LGSPEC1\n")
    assert found == {
        "huset": ["POS=NOUN|Definite=Def|Number=Sing"],
        "gået": ["POS=VERB|Tense=Past|VerbForm=Part"],
    }
    assert "LGSPEC1 (1)" in caplog.text


def test_other_tools_clusters_are_read(tmp_path):
    assert read(tmp_path, "<s>\t0\ndog\t3\n7\t12\n") == {"dog": ["Class=3"], "7": ["Class=12"]}
    assert read(tmp_path, "0110\tdog\t9\n111\tran\t2\n") == {
        "dog": ["Class=0110"],
        "ran": ["Class=111"],
    }


def test_conllu_gives_syntactic_words_as_its_specification_has_them(tmp_path):
    lines = [
        "# text = del 10 000 _",
        "1-2\tdel" + "\t_" * 8,
        "1\tde\t_\tADP\t_\t_\t0\troot\t_\t_",
        "2\t10 000\t_\tNUM\t_\tCase=Acc,Nom|Number[psor]=Sing\t1\tdep\t_\t_",
        "2.1\tgone" + "\t_" * 8,
        "3\t_\t_\tSYM\t_\t_\t1\tdep\t_\t_",
    ]
    block = "\r\n".join(lines)
    assert read(tmp_path, f"\ufeff{block}\r\n \r\n{block}", "no-ending") == {
        "de": ["POS=ADP"],
        "10 000": ["POS=NUM|Case=Acc,Nom|Number[psor]=Sing"],
        "_": ["POS=SYM"],
    }


@given(
    st.lists(st.lists(words.map(lambda word: Token(word, "X")), min_size=1, max_size=4), max_size=4)
)
def test_conllu_survives_a_round_trip(tmp_path, sentences):
    write_conllu(tmp_path / "a.conllu", sentences)
    assert [
        [t._replace(line=0) for t in s] for s in read_conllu(tmp_path / "a.conllu")
    ] == sentences


def test_twt_pieces_become_words():
    pieces = [
        Token("ev", "NOUN", "", "Case=Loc", 2, "ig"),
        Token("deki", "ADJ", "", "P=V3|P=A3", 4, "amod"),
        Token("ve", "CONJ", "", "", 1, "cc"),
        Token("kedi", "NOUN", "", "", 0, "root"),
    ]
    assert join_pieces(pieces) == [
        Token("evdeki", "ADJ", "", "P=A3,V3", 3, "amod"),
        Token("ve", "CCONJ", "", "", 1, "cc"),
        Token("kedi", "NOUN", "", "", 0, "root"),
    ]
