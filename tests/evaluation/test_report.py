import base64

from spacy_posinduce import Lexicon
from spacy_posinduce.evaluation import report
from spacy_posinduce.evaluation.trees import tree_image
from spacy_posinduce.formats.annotated.conllu import Token

HOSTILE = "</script><script>document.title='run'</script>"


def test_the_search_filters_and_words_stay_text(cli, tmp_path, browser):
    (tmp_path / "a.tsv").write_text(f"dog\tNOUN\nran\tVERB\n{HOSTILE}\tX\n")
    cli("report", "--lexicon", "a.tsv")
    browser.get((tmp_path / "report.html").as_uri())

    def shown():
        return [
            cell.text for cell in browser.find_elements("css selector", "#entries td:first-child")
        ]

    assert shown() == ["dog", "ran", HOSTILE] and browser.title != "run"
    browser.find_element("id", "search").send_keys("verb")
    assert shown() == ["ran"]


def test_only_doubtful_arcs_are_dashed():
    def image(chance):
        words = [Token("a", head=2, deprel="det", misc=f"HeadConf={chance}")]
        words += [Token("b", head=0, deprel="root")]
        return base64.b64decode(tree_image([w._asdict() for w in words]).split(",")[1]).decode()

    assert "dasharray" in image(0.4) and "det 40%" in image(0.4) and "dasharray" not in image(0.9)


def test_a_long_lexicon_shows_its_first_words_and_a_spread_of_the_rest(monkeypatch):
    monkeypatch.setattr(report, "_SAMPLE", 6)
    lexicon = Lexicon.from_dict(dict.fromkeys("abcdefghijk", "X"))
    assert [row[0] for row in report._sample(lexicon)] == list("abcdgj")
