import gzip
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading import counts, load, readings, save, saved_as, words

from spacy_posinduce import InputError, Lexicon, read_lexicon, write_lexicon
from spacy_posinduce.files.tables import read_rows, write_table
from spacy_posinduce.lexicon.packing import lexicon_to_bytes

SHEET = "word\tattributes\tguess\tfrequency\texamples\n"


def workbook(path, *tabs):
    book = openpyxl.Workbook()
    for rows in tabs:
        tab = book.create_sheet()
        for row in rows:
            tab.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("text", "lemma"),
    [
        ("kissat\tcats\tN\njuoksi\tran\tV\n", ""),
        ("kissat\tkissa\tNOUN\njuoksi\tjuosta\tVERB\n", "kissa"),
        ("kissat\tNOUN\tkissa\njuoksi\tVERB\tjuosta\n", "kissa"),
        ("7\tkissat\tn.\n8\tjuoksi\tv.\n", ""),
        ("Headword\tPart of speech\nkissat\tnoun\njuoksi\tverb\n", ""),
        ("sana\tsanaluokka\nkissat\tNOUN\njuoksi\tVERB\n", ""),
        ("Finnish\tEnglish\tPOS\nkissat\tcats\tN\njuoksi\tran\tV\n", ""),
        ("word\tcategory\tpos\nkissat\tanimal\tN\njuoksi\tmotion\tV\n", ""),
        ("word\tclass\nkissat\tNOUN\njuoksi\tVERB\n", ""),
        ("number\tword\tpos\n1\tkissat\tNOUN\n2\tjuoksi\tVERB\n", ""),
        ("FORM\tLEMMA\tUPOSTAG\tXPOSTAG\nkissat\tkissa\tNOUN\t_\njuoksi\t_\tVERB\t_\n", "kissa"),
        ('word\tnote\tpos\nkissat\t"two\nlines"\tNOUN\njuoksi\t\tVERB\nja\n', ""),
        ('word,note,pos\nkissat,"two\nlines",NOUN\njuoksi,,VERB\n', ""),
    ],
)
def test_columns_are_found(tmp_path, text, lemma):
    found = load(tmp_path, text)
    assert readings(found) == {"kissat": "NOUN", "juoksi": "VERB"}
    assert found.lemma("kissat") == lemma and found.readings("kissat")[0].source == "seed"


def test_a_guess_is_said_and_can_be_settled(tmp_path, caplog):
    text = "cats\tkissat\tN\n"
    assert list(load(tmp_path, text)) == ["cats"]
    assert "not used: column 2" in caplog.text and "--columns" in caplog.text
    assert list(load(tmp_path, text, columns="-,word,pos")) == ["kissat"]
    with pytest.raises(InputError, match="'wrod' is no column"):
        load(tmp_path, text, columns="wrod,pos")


def test_lemmas_before_their_forms_are_asked_about(tmp_path):
    with pytest.raises(InputError, match="either of two columns"):
        load(tmp_path, "talo\ttalot\tN\ntalo\ttalon\tN\ntalo\ttaloa\tN\n")


def test_columns_combine_and_the_unused_are_named(tmp_path, caplog):
    caplog.set_level("INFO")
    header = "word\tpos\tattributes\tNumber\tcase\tgloss\n"
    found = load(tmp_path, header + "se\tPRON\nöiden\tN\tDefinite=Def\tpl\tgenitive\tnights\nja\n")
    assert readings(found) == {"se": "PRON", "öiden": "NOUN|Case=Gen|Definite=Def|Number=Plur"}
    assert "not used: 'gloss'): 2 rows, and skipped 1" in caplog.text
    with pytest.raises(InputError, match="line 2: the columns disagree: NOUN and VERB"):
        load(tmp_path, header + "se\tNOUN\tVERB\n")


def test_a_table_with_a_token_a_row_is_counted(tmp_path):
    found = load(tmp_path, "bats\tNOUN\tbat\n" * 4 + "bats\tVERB\tbat\n")
    assert counts(found, "bats") == {"NOUN": 4, "VERB": 1} and found.lemma("bats") == "bat"


def test_a_label_under_guess_is_pointed_out(tmp_path, caplog):
    load(tmp_path, SHEET + "a\tDET\nb\t\tPOS=VERB\nc\t\tverb\n")
    assert "line 4: a label under `guess` is not read (1 in all)" in caplog.text


def test_a_sheet_whose_only_legacy_byte_is_an_ellipsis(tmp_path):
    text = (SHEET + "og\tCCONJ\t\t4\t… x [og] y\n").replace("\t", ",")
    assert readings(load(tmp_path, text.encode("cp1252"))) == {"og": "CCONJ"}


def test_every_tab_is_read_or_named(tmp_path, caplog):
    tabs = [SHEET.split(), ["x"]], [["To do", "ask again"]], [["word", "pos"], ["og", "CCONJ"]]
    path = workbook(tmp_path / "a.xlsx", *tabs)
    assert readings(read_lexicon(path)) == {"og": "CCONJ"}
    assert "tab 'Sheet2' has no column of labels" in caplog.text


def test_unused_cells_do_not_matter_and_a_formula_gives_its_value(tmp_path):
    rows = [["word", "attributes", "guess", "checked"], ["og", "=C2", "CCONJ", True]]
    with zipfile.ZipFile(workbook(tmp_path / "a.xlsx", rows)) as old:
        members = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new:
        for name, data in members.items():
            saved = data.replace(b'<c r="B2"><f>C2</f>', b'<c r="B2" t="str"><f>C2</f><v>CCONJ</v>')
            new.writestr(name, saved)
    assert readings(read_lexicon(tmp_path / "b.xlsx")) == {"og": "CCONJ"}


def test_a_far_empty_cell_adds_no_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["og", "CCONJ"])
    book.active["Z5000"].number_format = "@"
    book.save(tmp_path / "a.xlsx")
    assert [row.cells for row in read_rows(tmp_path / "a.xlsx")] == [["og", "CCONJ"]]


def test_words_that_xml_cannot_hold_come_back(tmp_path):
    odd = ["_x0042_", "_x0001_", "a\uffffb", "a\x01b"]
    write_table(tmp_path / "a.xlsx", ["word", "pos"], [[word, "X"] for word in odd])
    assert list(read_lexicon(tmp_path / "a.xlsx")) == odd


def test_a_lexicon_is_written_as_its_name_says(tmp_path):
    lexicon = Lexicon.from_dict({"a,b": "Case=Acc,Nom", '"': "PUNCT", "=A1": "SYM"})
    for name in ("a.csv", "a.xlsx", "a.tsv.gz", "a.csv.xz"):
        write_lexicon(lexicon, tmp_path / name)
        assert readings(read_lexicon(tmp_path / name)) == readings(lexicon)
    assert (tmp_path / "a.csv").read_text().startswith("word,attributes")
    assert gzip.decompress((tmp_path / "a.tsv.gz").read_bytes()).startswith(b"word\tattributes")
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").active["A1"].value == "word"
    assert len(read_lexicon(save(tmp_path, lexicon_to_bytes(lexicon), "earlier.xlsx"))) == 3


@given(
    st.dictionaries(words, st.sampled_from(["NOUN", "VERB", "ADP"]), min_size=1),
    st.permutations(["word", "pos", "gloss", "lemma"]),
    st.sampled_from("\t,;"),
    saved_as,
)
def test_named_columns_may_come_in_any_order(tmp_path, labels, order, separator, encode):
    rows = [{"word": w, "pos": pos, "gloss": "adverb", "lemma": w[1:]} for w, pos in labels.items()]
    lines = [order, *([row[name] for name in order] for row in rows)]
    found = load(tmp_path, encode("".join(separator.join(line) + "\n" for line in lines)))
    assert readings(found) == labels and all(found.lemma(word) == word[1:] for word in labels)
