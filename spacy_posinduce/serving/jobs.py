"""What one request to /process asks for, by the parameters of UDPipe's protocol."""

from collections.abc import Collection
from dataclasses import dataclass

from ..annotation.analysis import AnalysisOptions
from ..util.errors import InputError
from .models import PARSER, TAGGER, TOKENIZER, Model, find_model

CONLLU, HORIZONTAL, VERTICAL, PLAINTEXT = "conllu", "horizontal", "vertical", "plaintext"
PRESEGMENTED, RANGES, NORMALIZED_SPACES = "presegmented", "ranges", "normalized_spaces"
_OFF = ("0", "false", "no")


@dataclass(frozen=True)
class Job:
    model: Model
    data: str
    input: str  # `tokenizer` for running text
    output: str
    flags: frozenset[str]  # the options of the tokenizer and of the output
    options: AnalysisOptions

    @classmethod
    def from_parameters(cls, given: dict[str, str], models: dict[str, Model]) -> "Job":
        """Check a request's parameters. `tokenizer`, `tagger` and `parser` act by being there."""
        if "data" not in given:
            raise InputError("the parameter 'data' is required")
        if "\0" in given["data"]:
            raise InputError("the data holds a NUL, so it is not text")
        model = find_model(models, given.get("model", ""))
        for part in (TAGGER, PARSER):
            if part in given and part not in model.parts:
                raise InputError(f"the requested model has no {part}")
        kind = TOKENIZER
        if TOKENIZER not in given:
            kind = _named("input", given.get("input", ""), (CONLLU, HORIZONTAL, VERTICAL))
        output = _named(
            "output", given.get("output", ""), (CONLLU, HORIZONTAL, VERTICAL, PLAINTEXT)
        )
        flags = _flags(given.get(TOKENIZER, ""), (PRESEGMENTED, RANGES, NORMALIZED_SPACES))
        of_output = given.get("output", "").partition("=")[2]
        flags |= _flags(of_output, ("v2", "paragraphs", NORMALIZED_SPACES))
        options = AnalysisOptions(
            confidence="confidence" in given,
            sentence_per_line=PRESEGMENTED in flags,
            tagger=TAGGER in given,
            parser=PARSER in given,
            glosser=TAGGER in given,
        )
        return cls(model, given["data"], kind, output, flags, options)


def _named(parameter: str, value: str, known: Collection[str]) -> str:
    """Return the format that a value names, before any `=options`. The default is CoNLL-U."""
    if (name := value.partition("=")[0] or CONLLU) not in known:
        raise InputError(f"the {parameter} is one of {', '.join(known)}")
    return name


def _flags(text: str, known: Collection[str]) -> frozenset[str]:
    """Read options that are parted by `;`, and return those that are on."""
    pairs = [option.strip().partition("=") for option in text.split(";") if option.strip()]
    if unknown := [name for name, _, _ in pairs if name not in known]:
        raise InputError(f"the option {unknown[0][:40]!r} is not among {', '.join(known)}")
    return frozenset(name for name, _, value in pairs if value.lower() not in _OFF)
