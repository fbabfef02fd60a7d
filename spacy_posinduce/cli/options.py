"""Options that several commands share, and the checks that go with them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from ..util.errors import InputError

if TYPE_CHECKING:
    from ..corpus.counts import Corpus
    from ..corpus.sources import Text
    from ..crosslingual.trees import Support
    from ..encoders.encoder import Encoder
    from ..lexicon.lexicon import Lexicon

Texts = Annotated[
    list[Path],
    Option(
        "--text",
        help="Text, a table of it, annotated text or counts; a file or folder. Repeats.",
    ),
]
Output = Annotated[Path, Option("--output", "-o", help="The file to write.")]
Lang = Annotated[str, Option(help="The language whose spaCy tokenizer splits plain text.")]
Tokenized = Annotated[bool, Option("--tokenized", help="Split plain text at spaces only.")]
Plain = Annotated[
    bool, Option("--plain", help="Read a paragraph a line, whatever format the text looks like.")
]
Encoding = Annotated[str | None, Option(help="The encoding of files that are not Unicode.")]
MinCount = Annotated[int, Option(min=1, help="Leave out words seen fewer times than this.")]
MaxWords = Annotated[int, Option(min=0, help="Keep only this many of the commonest words; 0: all.")]
Jobs = Annotated[int, Option(min=0, help="Cores to use; 0: all. The result is the same.")]
RandomSeed = Annotated[
    int, Option(min=0, help="The same input and random seed give the same output.")
]
NamingSeed = Annotated[
    Path | None, Option("--seed", help="A lexicon whose words name the classes.")
]
TagMap = Annotated[
    Path | None, Option("--tag-map", help="A table of two columns: each tag, and its attributes.")
]
Tagset = Annotated[
    str | None, Option(help="ud: tags are parts of speech. own: keep them as they are, as TAG.")
]
Format = Annotated[
    str | None,
    Option(
        "--format",
        help="Of lexicons: table, tagged, unimorph, kaikki, apertium, hfst, lift or mdf.",
    ),
]
OutputFormat = Annotated[
    str, Option("--format", help="conllu, flextext, eaf or toolbox. Default: by the output's name.")
]
Columns = Annotated[str | None, Option(help="What a lexicon's columns hold, such as word,-,pos.")]
SeedLang = Annotated[
    str | None, Option(help="The language to take from Wiktionary, or writing system from LIFT.")
]
EncoderName = Annotated[
    str, Option("--encoder", help="A pretrained encoder: its name on Hugging Face, or its folder.")
]


@dataclass(frozen=True)
class EncoderOptions:
    """What a command that makes a lexicon takes, to be helped by a pretrained encoder."""

    encoder: EncoderName = ""
    support: Annotated[
        list[str] | None,
        Option(help="With --encoder: another language's treebank, or its UD name. Repeats."),
    ] = None

    def open(self) -> "tuple[Encoder | None, Support | None]":
        """Load the encoder and read the support, downloading them if need be."""
        from ..corpus.cache import caching
        from ..encoders.encoder import Encoder
        from ..treebanks.fetch import fetch_support
        from ..treebanks.support import read_support

        if self.support and not self.encoder:
            raise InputError("here --support teaches only through an --encoder")
        with caching():
            support = read_support(fetch_support(self.support)) if self.support else None
        return Encoder.open(self.encoder) if self.encoder else None, support


@dataclass(frozen=True)
class TextOptions:
    """What every command that counts text takes."""

    text: Texts
    lang: Lang = "xx"
    tokenized: Tokenized = False
    plain: Plain = False
    encoding: Encoding = None
    min_count: MinCount = 1
    max_words: MaxWords = 0

    def source(self, seed: "Lexicon | None" = None, seed_files: Sequence[Path] = ()) -> "Text":
        from ..corpus.sources import Text
        from ..lexicon.seeds.seeded_text import following_seed

        text = Text(self.text, self.lang, self.tokenized, self.encoding, plain=self.plain)
        return following_seed(text, seed, seed_files)

    def count(self, source: "Text", scheduler: str | None = None) -> "Corpus":
        from ..corpus.sources import count

        return count(source, self.min_count, self.max_words, scheduler)


@dataclass(frozen=True)
class TagOptions:
    """What the tags of a seed or of gold mean."""

    tag_map: TagMap = None
    tagset: Tagset = None

    def tag_hints(self) -> dict[str, Any]:
        return {"tag_map": self.tag_map, "tagset": self.tagset}


@dataclass(frozen=True)
class SeedOptions(TagOptions):
    """How to read lexicons of any format."""

    file_format: Format = None
    columns: Columns = None
    seed_lang: SeedLang = None

    def hints(self) -> dict[str, Any]:
        """Return the options under the names that `read_lexicon` has for them."""
        layout = {"format": self.file_format, "columns": self.columns, "lang": self.seed_lang}
        return self.tag_hints() | layout


NO_HINTS, NO_ENCODER = SeedOptions(), EncoderOptions()


def split_list(text: str) -> list[str]:
    """Split a project var at its commas."""
    return [item.strip() for item in text.split(",") if item.strip()]


def optional_path(text: str) -> Path | None:
    """Convert a project var to a Path, or to None if it is empty."""
    return Path(text).expanduser() if text else None
