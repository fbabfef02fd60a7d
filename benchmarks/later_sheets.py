"""A first `propagate` and `suggest --seed`, beside the same commands after another sheet.

python benchmarks/later_sheets.py TEXT LANG TRAIN.conllu
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from processes import POSINDUCE, Cost, measure, show

from spacy_posinduce.files.atomic import write_lines
from spacy_posinduce.files.decoding import read_blocks
from spacy_posinduce.formats.annotated.conllu import read_conllu

WORDS_A_SHEET = 200


def write_sheets(text: Path, train: Path, scratch: Path) -> list[Path]:
    """Write two sheets of the text's common words with their usual tags, and return the paths."""
    in_text = set(next(read_blocks(text)).split())
    uses = Counter((w.form, w.upos) for words in read_conllu(train) for w in words)
    tags: dict[str, str] = {}
    for (form, upos), _ in uses.most_common():
        if form.isalpha() and form in in_text:
            tags.setdefault(form, upos)
    rows, sheets = [f"{form}\t{upos}" for form, upos in tags.items()], []
    for start in (0, WORDS_A_SHEET):
        sheets.append(scratch / f"sheet-{start}.tsv")
        write_lines(sheets[-1], ["word\tattributes", *rows[start : start + WORDS_A_SHEET]])
    return sheets


def main(text: str, lang: str, train: str, scratch: Path) -> None:
    sheets = write_sheets(Path(text), Path(train), scratch)

    def run(command: str, output: str, seeds: list[Path]) -> Cost:
        options = [part for seed in seeds for part in ("--seed", seed)]
        options += ["--text", text, "--lang", lang, "-o", scratch / output]
        return measure(*POSINDUCE, command, *options, cache=scratch / f"{command}-cache")

    for command, suffix in (("propagate", ".lexicon"), ("suggest", ".tsv")):
        first = run(command, f"first{suffix}", sheets[:1])
        later = run(command, f"later{suffix}", sheets)
        run(command, f"again{suffix}", sheets[:1])
        same = len({(scratch / (name + suffix)).read_bytes() for name in ("first", "again")}) == 1
        show(f"`{command}`", later, first, "the same result" if same else "ANOTHER RESULT")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(*sys.argv[1:], Path(name))
