"""The real server, in its own process, through a socket."""

import re
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
import requests
import spacy
import toy

from spacy_posinduce import annotate
from spacy_posinduce.serving.app import MOST_BYTES, MOST_REQUESTS

pytestmark = [pytest.mark.xdist_group("serving"), pytest.mark.filterwarnings("ignore:.*W095")]
RELEASED = Path(__file__).parents[1] / "released"
PARSER, GLOSSER = RELEASED / "v4-pipeline", RELEASED / "glosser-pipeline"
ALL = {"tokenizer": "", "tagger": "", "parser": ""}
TEXT = "ta zzzlar qqqdus nun yyy. un kedi zzziyor ta ev.\nta <b>&amp; qqqdus un žuk."
SECRET = "confidentialword"


@contextmanager
def serving(log, *arguments):
    command = [sys.executable, "-m", "spacy_posinduce", "serve", *arguments, "--port", "0"]
    with (
        log.open("w") as stream,
        subprocess.Popen(command, stdout=stream, stderr=stream) as process,
    ):
        try:
            while not (found := re.search(r"http://[\d.]+:(\d+)", log.read_text())):
                assert process.poll() is None, log.read_text()
                time.sleep(0.1)
            url = f"http://127.0.0.1:{found[1]}"
            yield SimpleNamespace(url=url, port=int(found[1]), log=log, process=process)
        finally:
            process.kill()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("serving") / "log", PARSER, GLOSSER) as running:
        yield running


@pytest.fixture(scope="module")
def nlp():
    return spacy.load(PARSER)


def post(site, **form):
    return requests.post(f"{site.url}/process", form, timeout=60)


def result(site, **form):
    answer = post(site, **form)
    assert answer.status_code == 200, answer.text
    return answer.json()["result"]


def rows(conllu):
    return [line.split("\t") for line in conllu.splitlines() if re.match(r"\d+\t", line)]


def begin(site, length, body=b""):
    """Open a connection, and send a request that may be unfinished."""
    connection = socket.create_connection(("127.0.0.1", site.port), timeout=60)
    connection.sendall(
        b"POST /process HTTP/1.1\r\nHost: x\r\nContent-Length: %d\r\n\r\n%s" % (length, body)
    )
    return connection


def test_the_models_say_what_they_can_do(site):
    assert requests.get(f"{site.url}/models", timeout=60).json() == {
        "models": {"v4-pipeline": list(ALL), "glosser-pipeline": ["tokenizer", "tagger"]},
        "default_model": "v4-pipeline",
    }
    assert "no login" not in site.log.read_text()


def test_a_query_a_form_and_a_multipart_form_get_what_annotate_gives(site, nlp):
    url, form = f"{site.url}/process", ALL | {"data": TEXT}
    answers = [
        requests.get(url, form, timeout=60),
        requests.post(url, form, timeout=60),
        requests.post(url, ALL, files={"data": ("a.txt", TEXT.encode())}, timeout=60),
    ]
    expected = {"model": "v4-pipeline", "acknowledgements": [], "result": annotate(nlp, TEXT)}
    assert [answer.json() for answer in answers] == [expected] * 3


def test_each_part_works_alone_and_what_was_given_stays(site, nlp):
    tokens = result(site, tokenizer="", data=TEXT)
    assert {cell for row in rows(tokens) for cell in row[2:9]} == {"_"}
    tagged = result(site, tagger="", data=tokens.replace("\tzzzlar\t_\t_", "\tzzzlar\t_\tADJ"))
    assert [row[3] for row in rows(tagged)[:3]] == ["DET", "ADJ", "VERB"]
    assert {row[6] for row in rows(tagged)} == {"_"}
    parsed = result(site, parser="", data=tagged)
    assert [row[:6] for row in rows(parsed)] == [row[:6] for row in rows(tagged)]
    assert rows(parsed)[2][6:8] == ["0", "root"]


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ({"input": "horizontal", "output": "vertical", "data": "a\xa0b c\n\nd"}, "a b\nc\n\nd\n\n"),
        ({"input": "vertical", "output": "horizontal", "data": "a b\tX\nc\n\nd"}, "a\xa0b c\nd\n"),
        ({"tokenizer": "presegmented", "output": "horizontal", "data": "a. B\nc"}, "a . B\nc\n"),
        ({"tokenizer": "", "output": "plaintext", "data": " nun  ev.\n\nta"}, " nun  ev.\n\nta"),
        ({"tokenizer": "normalized_spaces", "output": "plaintext", "data": "a  b."}, "a b.\n"),
        ({"tokenizer": "", "data": ""}, ""),
    ],
)
def test_the_other_formats(site, form, expected):
    assert result(site, **form) == expected


def test_ranges_and_a_glosser_named_by_its_prefix(site):
    found = result(site, model="glosser", tokenizer="ranges", tagger="", data="ta  sorlar")
    assert rows(found)[1][9].startswith("Gloss=lake|MSeg=sor-lar|MGloss=lake-PL")
    assert "TokenRange=4:10" in found
    assert "MSeg" not in result(site, model="glosser", tokenizer="", data="ta")


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ({"tokenizer": ""}, "'data' is required"),
        ({"data": "a", "model": str(PARSER)}, "does not exist"),
        ({"data": "a", "model": "gloss"}, "does not exist"),
        ({"data": "a", "model": "glosser", "parser": ""}, "has no parser"),
        ({"data": "a", "tokenizer": "joint"}, "'joint' is not among"),
        ({"data": "a", "output": "epe"}, "the output is one of"),
        ({"data": f"1\t{SECRET}"}, "line 1: CoNLL-U needs 10"),
        ({"data": b"\xff", "tokenizer": ""}, "not valid UTF-8"),
        ({"data": "a " * 1001, "input": "horizontal"}, "over 1,000 words"),
    ],
)
def test_a_bad_request_is_told_why(site, form, cause):
    answer = post(site, **form)
    assert answer.status_code == 400 and cause in answer.text
    assert answer.headers["content-type"].startswith("text/plain")


def test_broken_clients_leave_it_running_and_no_text_is_logged(site):
    cut = f'--b\r\nContent-Disposition: form-data; name="data"\r\n\r\n{SECRET}'
    headers = {"Content-Type": "multipart/form-data; boundary=b"}
    assert (
        "cut short" in requests.post(f"{site.url}/process", cut, headers=headers, timeout=60).text
    )
    begin(site, 500, SECRET.encode()).close()
    with begin(site, MOST_BYTES + 1) as connection:
        assert connection.recv(100).startswith(b"HTTP/1.1 413")
    form = ALL | {"data": SECRET * 700}
    assert SECRET in requests.get(f"{site.url}/process", form, timeout=60).text
    assert SECRET not in site.log.read_text() and "Traceback" not in site.log.read_text()


def test_a_full_queue_gets_503_and_then_empties(site):
    with ExitStack() as stack:
        for _ in range(MOST_REQUESTS):
            stack.enter_context(begin(site, 10))
        assert any(post(site, data="").status_code == 503 for _ in range(200))
        assert requests.get(f"{site.url}/models", timeout=60).ok
    assert any(post(site, data="").ok for _ in range(200))


def test_short_requests_overtake_a_long_one_and_none_is_mixed_up(site, nlp):
    long, texts = toy.text(3000), [toy.text(1, seed) for seed in range(8)]
    with ThreadPoolExecutor(9) as pool:
        slow = pool.submit(result, site, **ALL, data=long)
        for _ in range(2):
            found = list(pool.map(lambda text: result(site, **ALL, data=text), texts))
        assert not slow.done()
    assert found == [annotate(nlp, text) for text in texts]
    assert slow.result() == annotate(nlp, long)


def test_another_host_gets_a_warning_and_ctrl_c_ends_it_cleanly(tmp_path):
    with serving(tmp_path / "log", GLOSSER, "--host", "0.0.0.0") as site:
        body = b"tokenizer=&tagger=&data=" + b"ta+sor.+" * 400_000
        with begin(site, len(body), body):
            assert requests.get(f"{site.url}/models", timeout=60).ok
            site.process.send_signal(signal.SIGINT)
            assert site.process.wait(60) == 0
    log = site.log.read_text()
    assert "There is no login" in log and "Traceback" not in log


def test_the_page_shows_trees_and_glosses_and_words_stay_text(site, browser):
    def analyse(model, text):
        browser.execute_script("model.value = arguments[0]; text.value = arguments[1]", model, text)
        browser.execute_script("sentences.replaceChildren()")
        browser.find_element("id", "text").send_keys("\ue009\ue007")  # Ctrl+Enter
        return browser.find_element("css selector", "section")

    def texts(selector):
        return [found.text for found in browser.find_elements("css selector", selector)]

    browser.implicitly_wait(30)
    browser.set_window_size(360, 700)
    browser.get(site.url)
    browser.find_element("css selector", "option")
    browser.find_element("id", "presegmented").send_keys(" ")
    hostile = "<script>document.title='run'</script>"
    analyse("v4-pipeline", f"ta zzzlar qqqdus un yyy {hostile}")
    assert hostile in texts("h2")[0] and browser.title == "posinduce"
    assert {"nsubj", "root", "zzzlar"} <= set(texts("svg text")) and "NOUN" in texts("td")
    assert browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")
    assert browser.find_element("id", "download").get_attribute("href").startswith("blob:")
    assert analyse("v4-pipeline", "שלום עולם טוב").get_attribute("dir") == "rtl"
    places = {t.text: t.rect["x"] for t in browser.find_elements("css selector", "svg text")}
    assert places["שלום"] > places["עולם"]
    analyse("glosser-pipeline", "ta wuwular")
    assert texts(".glossed span")[3:] == ["wuwular", "wuwu-lar", "***-PL"]
    assert texts(".glossed .doubtful") == ["***-PL"]
