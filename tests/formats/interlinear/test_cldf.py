from glossed import WORDS, view

HEADER = "ID,Language_ID,Primary_Text,Analyzed_Word,Gloss,Translated_Text\n"


def test_a_cell_may_list_morphemes_and_punctuation_with_written_tabs(tmp_path):
    row = '1,x,"(Evlerde magel.)",(\\tev\\t-ler\\t=de\\tma-\\tgel\\t.,'
    row += "\\thouse\\t-PL\\t=also\\tNEG-\\tcome\\t,No.\n"
    (path := tmp_path / "examples.csv").write_text(HEADER + row + "2,x,Ev.,,,A house.\n")
    first, second = view(path)
    assert [word[1:3] for word in first] == [word[1:3] for word in WORDS]
    assert second == [("Ev.", "", "", "")]


def test_several_languages_are_named(tmp_path, caplog):
    (path := tmp_path / "examples.csv").write_text(HEADER + "1,x,a,a,A,a\n2,y,b,b,B,b\n")
    assert len(view(path)) == 2 and "several languages: x (1), y (1)" in caplog.text


def test_a_title_spaced_headings_a_broken_cell_and_a_row_with_no_text(tmp_path):
    header = "Examples,,\n\nPrimary Text,Analyzed Word,Gloss,Translated Text\n"
    rows = 'Evler,ev-ler,house-PL,"Houses,\nmany"\n,ev\t-ler\tgel,house\t-PL\tcome,Come\n'
    (path := tmp_path / "a.csv").write_text(header + rows)
    houses = ("ev-ler", "house-PL", "")
    assert view(path) == [[("Evler", *houses)], [("evler", *houses), ("gel", "gel", "come", "")]]
