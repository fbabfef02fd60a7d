"""What a person gave comes back from `annotate --keep` and `suggest --sentences` alike."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import spacy
from reading import save
from spacy.tokens import Doc, DocBin

from spacy_posinduce import InputError, annotate, read_conllu, to_conllu
from spacy_posinduce.annotation import given
from spacy_posinduce.cli import app
from spacy_posinduce.formats.annotated.conllu import parse_records, read_records
from spacy_posinduce.formats.annotated.model_mark import filled_cells, is_uncorrected, model_cells
from spacy_posinduce.formats.hints import Hints
from spacy_posinduce.formats.reading import read_annotated_files

pytestmark = pytest.mark.filterwarnings("ignore:.*W095")
PIPELINE = Path(__file__).parents[1] / "released/v3-pipeline"


def conllu(*lines):
    """Word lines have spaces for tabs and `~` for a space, and are filled up with `_`."""

    def line_of(text):
        cells = text.split()
        padded = "\t".join(cells + ["_"] * (10 - len(cells))).replace("~", " ")
        return padded if text[:1].isdigit() else text

    return "".join(f"{line_of(text)}\n" for text in lines)


BEGUN = conllu(
    "# newdoc id = tales",
    "# sent_id = t-4",
    "# text = ta zzz qqqdus",
    "# text_en = the fox ran",
    "# sound_url = tales.wav",
    "1 ta _ PRON _ _ _ _ _ Gloss=the",
    "2 zzz fox _ _ _ 3 obl _ AlignBegin=120",
    "3 qqqdus",
    "",
)
PLUS = (
    "# global.columns = FORM ID UPOS NE MISC\r\n"
    "ta\t1\t_\t_\tGloss=a\r\nzzz\t2\tX\tB|PER\t_\r\n\r\n"
    "un\t1\t_\tO\t_\r\n\r\n"
)


@pytest.fixture(scope="module")
def nlp():
    return spacy.load(PIPELINE)


def records(text):
    return list(parse_records(text.split("\n"), Path()))


def kept(nlp, text):
    return records(annotate(nlp, text, keep=True))


def suggested(folder, text, n=1):
    command = ["suggest", "--pipeline", PIPELINE, "--text", save(folder, text, "in.txt")]
    output = folder / f"{len(list(folder.iterdir()))}.conllu"
    app(list(map(str, [*command, "--sentences", n, "-o", output])), standalone_mode=False)
    return list(read_records(output))


@pytest.mark.parametrize("path", ["keep", "keep twice", "suggest", "keep and suggest"])
def test_given_cells_comments_and_misc_stay_a_persons(nlp, tmp_path, path):
    text = annotate(nlp, BEGUN, keep=True) if " " in path else BEGUN
    (found,), (begun,) = (
        suggested(tmp_path, text) if "suggest" in path else kept(nlp, text),
        records(BEGUN),
    )
    first, second, third = found.words
    assert (first.upos, second.lemma, second.head, second.deprel) == ("PRON", "fox", 3, "obl")
    assert first.misc.startswith("Gloss=the") and second.misc.startswith("AlignBegin=120")
    assert found.comments[:-1] == begun.comments and third.upos and third.deprel
    assert filled_cells(found) - model_cells(found) == filled_cells(begun)
    assert not is_uncorrected(found)


def test_a_models_cells_stay_a_models_and_suggest_weighs_them_afresh(nlp, tmp_path):
    text = annotate(nlp, "un ta qqqdus qqqdus ta un")
    assert is_uncorrected(kept(nlp, text)[0])
    (found,), (fresh,) = suggested(tmp_path, text), suggested(tmp_path, "un ta qqqdus qqqdus ta un")
    assert is_uncorrected(found) and [w.misc for w in found.words] == [w.misc for w in fresh.words]


def test_cells_that_two_models_filled_in_turn_are_no_persons(nlp):
    tagged = annotate(PIPELINE.with_name("v3.lexicon"), "ta zzzlar qqqdus")
    (before,), (after,) = records(tagged), kept(nlp, tagged)
    assert set() < filled_cells(before) < filled_cells(after) and is_uncorrected(after)


def test_only_a_persons_cells_count_as_overwritten(nlp, caplog):
    annotate(nlp, annotate(nlp, conllu("1 ta _ VERB", "2 zzz"), keep=True))
    assert "in 1 cell that" in caplog.text


def test_suggestions_have_unique_ids(tmp_path):
    text = conllu("# sent_id = 1", "1 ta", "", "# sent_id = 1", "1 un _ X", "", "1 zzz")
    found = {record.forms()[0]: record for record in suggested(tmp_path, text, 3)}
    assert len({record.comment("sent_id") for record in found.values()} - {""}) == 3
    assert found["un"].words[0].upos == "X"


def test_what_can_be_mended_gives_valid_output(nlp, tmp_path, caplog):
    header = "# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC"
    first = conllu(header, "# a licence", "", "# sent_id =", "# text =", "1 ta", "2 zzz", "")
    second = conllu("# text = «nun» zzz.", "1 «", "2-3 nun", "2 ne", "3 un", "4 »", "5 zzz", "6 .")
    files = [save(tmp_path, first, "a"), save(tmp_path, f"{header}\n{second}\n# to do\n", "b")]
    text = annotate(nlp, files, keep=True)
    program = Path(sys.executable).with_name("udvalidate")
    command = [program, "--lang", "ud", "--level", "2", save(tmp_path, text, "out.conllu")]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert not done.returncode and not caplog.messages, done.stderr
    one, two = records(text)
    assert text.startswith(header) and text.count(header) == 1 and text.count("# text") == 2
    assert "# a licence" in one.comments and "# to do" in two.comments
    assert two.text() == "«nun» zzz. " and two.multiwords[0].misc == "SpaceAfter=No"


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["# sent_id = my tale", "1 ta"], "line 1: UD allows a sent_id no space"),
        (["# a", "# text = ta un", "1 ta", "2 zzz"], "line 2: the text differs"),
        (["# text = ta un", "1 ta _ _ _ _ _ _ _ SpaceAfter=No", "2 un"], "line 1: the text"),
        (["1 ta", "2 un _ _ _ Case=~Nom"], "line 2: .* as 'Case=Nom'"),
        (["1 ta _ _ _ Number=Sing|Case=Nom"], r"line 1: .* as 'Case=Nom\|Number=Sing'"),
        (["1 ta _ _ _ _ 0 root 0:root", "2 un"], "line 2: DEPS is empty"),
        (["1 ta", "2-3 nun ne+un _ _ _ 1", "2 ne", "3 un"], "line 2: .*range line"),
    ],
    ids=range(7),
)
def test_what_ud_would_refuse_is_named_and_kept(nlp, lines, message, caplog):
    found = annotate(nlp, conllu(*lines), keep=True)
    (warning,) = caplog.messages
    assert re.search(message, warning)
    for line in conllu(*lines).splitlines():
        cells = ["[^\t]+" if cell == "_" else re.escape(cell) for cell in line.split("\t")]
        assert re.search("(?m)^" + "\t".join(cells) + "$", found)


def test_the_faults_of_a_long_file_are_counted(nlp, monkeypatch, caplog):
    monkeypatch.setattr(given, "_MOST_WARNINGS", 2)
    annotate(nlp, conllu("# text = un", "1 ta", "") * 5)
    assert len(caplog.messages) == 3 and "3 more such faults" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (conllu("# a", "# text = un", "", "# text = ta", "1 ta"), "line 2: this `# text` has no"),
        (conllu("# sent_id = 1", "1 ta", "", "# sent_id = 2"), "line 4: this `# sent_id` has no"),
        (conllu("1 ta", "2.1 un"), "line 2: this empty node"),
        (conllu("1 ta") + "2\tun\t_\n", "line 2: .*this has 3"),
        ("# a\n1\tta\tta\tDET\t_\t_\t0\troot\n", "line 2: .*this has 8"),
        (conllu("1 ta", "2 un").replace("\t", " "), "line 1: .*tab-separated"),
        (PLUS.replace("\tO\t", "\t"), "line 5: global.columns names 5 columns, and this has 4"),
        (PLUS.replace("FORM", "WORD"), "line 1: the columns must have ID and FORM"),
        (conllu("1 ta", "2 un _ _ _ _ 1 root"), "line 2: .*needs the head 0"),
        (conllu("1 ta", "2 un _ _ _ _ 0 obj"), "line 2: .*needs the relation 'root'"),
    ],
    ids=range(10),
)
def test_what_cannot_be_kept_is_refused_with_its_line(nlp, text, message):
    with pytest.raises(InputError, match=message):
        annotate(nlp, text, keep=True)


def test_numbered_prose_with_a_gap_is_still_prose(nlp):
    assert len(kept(nlp, "1 ta _ un zzz qqqdus un yyy .\n2 ta _ un zzz qqqdus un yyy .")) >= 2


def test_other_columns_are_kept_in_misc(nlp, caplog):
    first, second = kept(nlp, PLUS)
    assert [w.misc for w in first.words + second.words] == ["Gloss=a", r"NE=B\pPER", "NE=O"]
    assert first.words[1].upos == "X" and "with NE as fields of MISC" in caplog.text


def test_docs_give_back_conllu_plus_in_its_own_columns(nlp, tmp_path):
    docs = read_conllu(save(tmp_path, PLUS + "# the end"), nlp.vocab)
    assert to_conllu(docs) == PLUS + "# the end"
    docs[1][0].pos_ = "DET"
    assert to_conllu(docs) == PLUS.replace("un\t1\t_", "un\t1\tDET") + "# the end"
    with pytest.raises(InputError, match="no such column"):
        to_conllu(nlp.pipe(docs))


@pytest.mark.parametrize(
    "text",
    [
        "# text_en = a\nta\tVERB\nzzz\tADV\nun\tnoun\n\n# text_en = b\nyyy\tADV\n",
        "# text_en = a\nta/VERB zzz/ADV un/noun\n# text_en = b\nyyy/ADV\n",
    ],
)
def test_tagged_text_keeps_its_tags_and_comments(nlp, tmp_path, text):
    for found in kept(nlp, text), suggested(tmp_path, text, 2):
        first, second = sorted(found, key=lambda record: record.comment("text_en"))
        assert [word.upos for word in first.words] == ["VERB", "ADV", "NOUN"]
        assert [word.misc.startswith("Tag=noun") for word in first.words] == [False, False, True]
        assert second.comment("text_en") == "b" and second.words[0].deprel == "root"


def test_a_docbin_keeps_its_labels(nlp, tmp_path):
    doc = Doc(nlp.vocab, ["ta", "zzz"], pos=["VERB", ""], heads=[0, 0], deps=["ROOT", "obl"])
    DocBin(docs=[doc]).to_disk(tmp_path / "a.spacy")
    ((first, second),) = (record.words for record in kept(nlp, tmp_path / "a.spacy"))
    assert (first.upos, first.head, second.deprel) == ("VERB", 0, "obl") and second.upos


def test_conllu_in_a_string_is_numbered_around_its_own_ids(nlp):
    found = kept(nlp, conllu("1 ta", "", "1 un", "", "# sent_id = 2", "1 zzz"))
    assert [record.comment("sent_id") for record in found] == ["1", "3", "2"]


def test_a_workbook_keeps_what_is_given_and_whose_it_is(nlp, tmp_path):
    annotate(nlp, BEGUN, keep=True, output=tmp_path / "a.xlsx")
    ((_, _, (found,)),) = read_annotated_files([tmp_path / "a.xlsx"], Hints())
    assert filled_cells(found) - model_cells(found) == filled_cells(records(BEGUN)[0])
    assert found.comment("text_en") == "the fox ran"
