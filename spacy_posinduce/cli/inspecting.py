"""Commands that show or convert what has been made."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from ..util.errors import InputError
from .options import (
    NO_HINTS,
    Encoding,
    Output,
    SeedOptions,
)
from .outputs import writes
from .printing import print_table

_PROJECT_LEXICON = Path("lexicons/propagation.lexicon")


def explain(
    word: Annotated[str | None, Argument(help="The word to explain.")] = None,
    lexicon: Annotated[
        Path, Option(help="A lexicon; a native one holds the evidence.")
    ] = _PROJECT_LEXICON,
    attribute: Annotated[
        str | None, Option(help="ising: show this attribute's edge features, e.g. Number=Plur.")
    ] = None,
    pipeline: Annotated[
        str, Option(help="A pipeline's folder: explain by its glosser and its lexicon.")
    ] = "",
    translation: Annotated[str, Option(help="For a glosser: what the sentence means.")] = "",
    encoding: Encoding = None,
) -> None:
    """Show a word's readings or morphemes, and the evidence that weighed most."""
    from ..lexicon.explain import explain_attribute, explain_word
    from ..lexicon.storage import read_lexicon

    if word is None and attribute is None:
        raise InputError("give a word to explain, or --attribute")
    if pipeline or Path(lexicon, "config.cfg").exists():
        pipeline = pipeline or str(lexicon)
        is_glossed = _explain_glosses(pipeline, word, translation) if word else False
        lexicon = Path(pipeline, "lexicon")
        if is_glossed and not lexicon.exists():
            return
    entries = read_lexicon(lexicon, encoding)
    if word is not None:
        found = explain_word(entries, word)
        header = ["reading", "confidence"]
        if any(found["lemmas"]):
            header.append("lemma")
        pairs = zip(found["readings"], found["lemmas"], strict=True)
        rows = [(*reading, lemma)[: len(header)] for reading, lemma in pairs]
        print_table(f"{word} ({found['source']})", header, rows)
        print_table("The model's other candidates", ["reading", "confidence"], found["runners_up"])
        print_table("Related words", ["word", "best reading", "source"], found["related"])
        print_table("In the same cluster", ["words"], filter(any, [[" ".join(found["cluster"])]]))
        print_table(
            "Evidence for the model's best reading", ["feature", "weight"], found["evidence"]
        )
        if entries.evidence is None:
            echo("Only a native lexicon from `propagate` holds related words and evidence.")
    if attribute is not None:
        found = explain_attribute(entries, attribute)
        print_table(
            f"Edges that pass {attribute} on", ["edge feature", "weight"], found["positive"]
        )
        print_table(f"Edges that flip {attribute}", ["edge feature", "weight"], found["negative"])


def _explain_glosses(pipeline: str, word: str, translation: str) -> bool:
    """Print why the pipeline cuts a word as it does, and return whether it has a glosser."""
    from ..annotation.loading import load_pipeline
    from ..glossing.explain import explain_glosses
    from ..pipeline.glosser import glosser_of
    from ..util.spelling import normalize

    if not (pipe := glosser_of(load_pipeline(pipeline))):
        return False
    found = explain_glosses(pipe.glosser, normalize(word), normalize(translation))
    print_table(word, ["morphemes", "glosses", "confidence"], found["analysis"])
    print_table("Its morphemes", ["morpheme", "spelt", "gloss", "known from"], found["morphemes"])
    print_table("The candidates", ["morphemes", "glosses", "chance"], found["candidates"])
    print_table(
        "Evidence for the first against the second", ["measure", "weight"], found["evidence"]
    )
    return True


@writes("a report", ignoring="folder")
def report(
    folder: Annotated[Path, Argument(help="A project's folder, or a trained pipeline's.")] = Path(),
    lexicon: Annotated[
        Path | None, Option(help="The lexicon to sample. Default: the project's.")
    ] = None,
    output: Output = Path("report.html"),
    encoding: Encoding = None,
) -> None:
    """Write one self-contained HTML page of whatever has been run."""
    from ..lexicon.storage import as_lexicon
    from ..project.results import write_report

    if lexicon is None and (folder / _PROJECT_LEXICON).exists():
        lexicon = folder / _PROJECT_LEXICON
    write_report(folder, as_lexicon(lexicon, encoding), output)
    echo(f"Wrote {output}")


@writes("a lexicon or patterns")
def export(
    lexicon: Annotated[Path, Argument(help="A lexicon in any format.")],
    output: Output,
    threshold: Annotated[float, Option(min=0, help="The confidence that a pattern needs.")] = 0.5,
    encoding: Encoding = None,
    seeds: SeedOptions = NO_HINTS,
) -> None:
    """Convert a lexicon: .json(l) gets AttributeRuler patterns; .tsv, .csv or .xlsx a table."""
    import json

    from ..files.atomic import write_json, write_lines
    from ..files.decoding import plain_suffix
    from ..lexicon.storage import read_lexicon, write_lexicon
    from ..pipeline.patterns import to_patterns

    hints = seeds.hints()
    entries = read_lexicon(lexicon, encoding, **hints)
    if plain_suffix(output) == ".json":
        write_json(output, to_patterns(entries, threshold))
    elif plain_suffix(output) == ".jsonl":
        write_lines(output, map(json.dumps, to_patterns(entries, threshold)))
    else:
        write_lexicon(entries, output)
