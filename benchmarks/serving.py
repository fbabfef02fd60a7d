"""`posinduce serve`: the wait for one sentence, and then twenty clients whose words are ever new.

python benchmarks/serving.py PIPELINE TEXT [SECONDS]

Needs `pip install psutil`. TEXT has a sentence a line.
"""

import json
import re
import string
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice
from pathlib import Path
from random import Random
from statistics import median
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import psutil
from processes import POSINDUCE, measure

from spacy_posinduce.files.decoding import read_lines

CLIENTS, SENTENCES, NEW_WORDS, READINGS = 20, 200, 200, 10
OPENER = build_opener(ProxyHandler({}))


def ask(url: str, text: str) -> str:
    form = urlencode({"data": text, "tokenizer": "", "tagger": "", "parser": ""}).encode()
    with OPENER.open(f"{url}process", form, timeout=120) as answer:
        return json.load(answer)["result"]


def one_at_a_time(url: str, sentences: list[str]) -> tuple[dict[str, str], float]:
    """Return each sentence's answer, and the median wait."""
    answers, waits = {}, []
    for sentence in sentences:
        start = time.perf_counter()
        answers[sentence] = ask(url, sentence)
        waits.append(time.perf_counter() - start)
    return answers, median(waits)


def client(url: str, answers: dict[str, str], end: float, number: int) -> tuple[int, int]:
    """Send new words and a known sentence in turn. Return how many rounds, and how many failed."""
    rng, rounds, wrong = Random(number), 0, 0
    while time.monotonic() < end:
        words = ["".join(rng.choices(string.ascii_lowercase, k=9)) for _ in range(NEW_WORDS)]
        texts = re.findall("(?m)^# text = (.*)", ask(url, " ".join(words)))
        sentence = rng.choice(list(answers))
        wrong += " ".join(texts).split() != words or ask(url, sentence) != answers[sentence]
        rounds += 1
    return rounds, wrong


def under_load(url: str, answers: dict[str, str], server: psutil.Process, seconds: float) -> None:
    with ThreadPoolExecutor(CLIENTS) as pool:
        work = pool.map(partial(client, url, answers, time.monotonic() + seconds), range(CLIENTS))
        sizes = []
        for _ in range(READINGS):
            time.sleep(seconds / READINGS)
            sizes.append(f"{server.memory_info().rss / 1e9:.2f}")
        rounds, wrong = map(sum, zip(*work, strict=True))
    print(f"{2 * rounds:,} requests with {rounds * NEW_WORDS:,} new words: {wrong} wrong answers")
    print("Memory in GB, at equal steps:", *sizes)


def main(pipeline: str, text: str, seconds: str = "300") -> None:
    lines = (line for line in read_lines(Path(text)) if 10 <= len(line.split()) <= 30)
    sentences = list(islice(lines, SENTENCES))
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, "a.txt")).write_text(sentences[0], encoding="utf-8")
        peer = measure(*POSINDUCE, "annotate", pipeline, "--text", path).seconds
    command = [*POSINDUCE, "serve", pipeline, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            url = next(m[0] for line in server.stderr if (m := re.search(r"http://\S+", line)))
            answers, wait = one_at_a_time(url, sentences)
            print(f"One sentence: {1000 * wait:.1f} ms, {peer / wait:.0f} times `annotate`'s speed")
            under_load(url, answers, psutil.Process(server.pid), float(seconds))
        finally:
            server.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
