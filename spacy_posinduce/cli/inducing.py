"""Commands that read text or a treebank, and write counts, a lexicon or a sheet."""

import logging
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..util.errors import InputError
from .options import (
    NO_ENCODER,
    NO_HINTS,
    EncoderOptions,
    Encoding,
    Jobs,
    NamingSeed,
    Output,
    RandomSeed,
    SeedOptions,
    TagMap,
    TagOptions,
    TextOptions,
)
from .outputs import writes

log = logging.getLogger(__name__)

_USUAL_SENTENCES = 20


@writes("counts")
def count(
    text: TextOptions,
    output: Output,
    jobs: Jobs = 0,
    scheduler: Annotated[
        str | None, Option(help="Count on the Dask scheduler at this address.")
    ] = None,
    seed: Annotated[
        list[Path] | None,
        Option(help="Keep its words whole, or follow a treebank's tokens. Repeats."),
    ] = None,
    tag_map: TagMap = None,
) -> None:
    """Save word and bigram counts, which --text accepts. Given several counts, merge them."""
    from ..lexicon.storage import read_lexicons

    known = read_lexicons(seed, text.encoding, tag_map=tag_map) if seed else None
    source = text.source(known, seed or [])
    text.count(source, scheduler).to_disk(output)
    log.info("Wrote %s", output)


@writes("a lexicon")
def seed(
    treebank: Annotated[list[Path], Argument(help="CoNLL-U or tagged text: the training split.")],
    output: Output,
    min_count: Annotated[int, Option(min=1, help="Leave out rarer words. The paper has 2.")] = 1,
    tags: Annotated[bool, Option("--tags", help="Keep the fine tag (XPOS) as TAG.")] = False,
    encoding: Encoding = None,
    seeds: TagOptions = NO_HINTS,
) -> None:
    """Read a seed lexicon off a treebank or tagged text."""
    from ..lexicon.storage import read_treebank_lexicon, write_lexicon

    hints = seeds.tag_hints()
    write_lexicon(read_treebank_lexicon(treebank, min_count, tags, encoding, **hints), output)


@writes("a lexicon")
def propagate(
    seed: Annotated[
        list[Path],
        Option(help="A table, dictionary or annotated text. Repeats; later tables correct."),
    ],
    text: TextOptions,
    output: Output,
    method: Annotated[str, Option(help="neural or ising.")] = "neural",
    dev: Annotated[Path | None, Option(help="A lexicon or annotated text to tune on.")] = None,
    clusters: Annotated[Path | None, Option(help="Word clusters to use in place of ours.")] = None,
    random_seed: RandomSeed = 0,
    jobs: Jobs = 0,
    seeds: SeedOptions = NO_HINTS,
    pretrained: EncoderOptions = NO_ENCODER,
) -> None:
    """Grow a seed into a lexicon of all the text's words. A .tsv, .csv or .xlsx is a table."""
    from ..corpus.cache import caching
    from ..encoders.lexicons import encode_files, make_lexicon
    from ..lexicon.seeds.coverage import report_coverage
    from ..lexicon.storage import as_lexicon, read_lexicons, write_lexicon

    if pretrained.encoder and method != "neural":
        raise InputError("an --encoder works with the method neural alone")
    known = read_lexicons(seed, text.encoding, **seeds.hints())
    classes = as_lexicon(clusters, text.encoding)
    held_out = as_lexicon(dev, text.encoding, min_count=1, **seeds.tag_hints())
    source, (encoder, support) = text.source(known, seed), pretrained.open()
    with caching():
        corpus = text.count(source)
        report_coverage(known, corpus.index)
        encoded = encode_files(encoder, source, corpus, known, support, jobs) if encoder else None
        options = {"method": method, "dev": held_out, "clusters": classes}
        lexicon = make_lexicon(corpus, known, encoded, random_seed, jobs, **options)
    write_lexicon(lexicon, output)


@writes("a lexicon")
def cluster(
    text: TextOptions,
    output: Output,
    k: Annotated[
        int | None,
        Option(
            "-k", help="Classes, apart from punctuation. Default: 17, or all that prototypes finds."
        ),
    ] = None,
    method: Annotated[str, Option(help="refined, prototypes or exchange.")] = "refined",
    seed: NamingSeed = None,
    morphology: Annotated[bool, Option(help="prototypes: use stem signatures.")] = True,
    capitalisation: Annotated[bool, Option(help="prototypes: group capitalised words.")] = True,
    rounds: Annotated[int, Option(min=1, help="prototypes: rounds of coordinate clustering.")] = 5,
    rare_words: Annotated[str, Option(help="prototypes: random, apart, or auto by k.")] = "auto",
    random_seed: RandomSeed = 0,
    jobs: Jobs = 0,
    seeds: TagOptions = NO_HINTS,
) -> None:
    """Find word classes with no labels. A .tsv output is a `word<TAB>class` table."""
    from ..clustering.induce import class_lexicon, find_classes, write_clusters
    from ..clustering.prototypes.abend import Switches
    from ..files.tables import is_table_path
    from ..lexicon.storage import as_lexicon, write_lexicon

    names = as_lexicon(seed, text.encoding, **seeds.tag_hints())
    corpus = text.count(text.source(names))
    switches = Switches(morphology, capitalisation, rounds, rare_words)
    classes = find_classes(corpus, k, method, switches, random_seed, jobs)
    if is_table_path(output):
        write_clusters(output, corpus, classes, names)
    else:
        write_lexicon(class_lexicon(corpus, classes, names, jobs), output)


@writes("a sheet")
def suffixes(
    text: TextOptions,
    output: Output,
    seed: NamingSeed = None,
    random_seed: RandomSeed = 0,
    jobs: Jobs = 0,
    seeds: TagOptions = NO_HINTS,
) -> None:
    """Write the sheet of suffix classes (.tsv or .xlsx) for a person to label."""
    from ..bootstrap.induce import sheet_rows
    from ..bootstrap.suffix_classes import induce_morphology
    from ..formats.seeds.suffix_sheets import write_sheet
    from ..lexicon.storage import as_lexicon

    names = as_lexicon(seed, text.encoding, **seeds.tag_hints())
    corpus = text.count(text.source(names))
    write_sheet(output, sheet_rows(induce_morphology(corpus, random_seed), names))
    log.info("Wrote %s. Fill in its labels, such as NOUN or TAG=VBG, and run `bootstrap`", output)


@writes("a lexicon", ignoring="stages")
def bootstrap(
    text: TextOptions,
    output: Output,
    labels: Annotated[Path | None, Option(help="The filled-in sheet from `suffixes`.")] = None,
    seed: NamingSeed = None,
    stages: Annotated[
        Path | None, Option(help="A folder for the earlier stages' lexicons.")
    ] = None,
    random_seed: RandomSeed = 0,
    jobs: Jobs = 0,
    seeds: TagOptions = NO_HINTS,
) -> None:
    """Tag the open-class words, starting from labelled suffix classes."""
    from ..bootstrap.induce import bootstrap_stages
    from ..files.outputs import check_output
    from ..lexicon.storage import as_lexicon, write_lexicon

    earlier = {name: stages / f"{name}.tsv" for name in ("clustered", "purified")} if stages else {}
    for path in earlier.values():
        check_output(path, filter(None, [*text.text, labels, seed, seeds.tag_map]))
    names = as_lexicon(seed, text.encoding, **seeds.tag_hints())
    corpus = text.count(text.source(names))
    lexicons = bootstrap_stages(corpus, labels, names, text.encoding, random_seed, jobs)
    for stage, path in (earlier | {"bootstrapped": output}).items():
        write_lexicon(lexicons[stage], path)


@writes()
def suggest(
    text: TextOptions,
    output: Output,
    n: Annotated[int, Option("-n", min=1, help="How many words to suggest.")] = 200,
    seed: Annotated[list[Path] | None, Option(help="The words labelled so far. Repeats.")] = None,
    pipeline: Annotated[
        str, Option(help="Suggest sentences to correct, as this analyses them.")
    ] = "",
    sentences: Annotated[
        int | None, Option(min=1, help="With --pipeline: how many. Default: 20.")
    ] = None,
    morphemes: Annotated[
        int | None, Option(min=1, help="With --pipeline: a sheet of so many morphemes to gloss.")
    ] = None,
    treebank: Annotated[
        list[Path] | None,
        Option(help="With --pipeline: other sentences that are annotated. Repeats."),
    ] = None,
    random_seed: RandomSeed = 0,
    jobs: Jobs = 0,
    seeds: SeedOptions = NO_HINTS,
    pretrained: EncoderOptions = NO_ENCODER,
) -> None:
    """Write a sheet of words to label or morphemes to gloss, or a file of sentences to correct."""
    from ..formats.registry import check_ending

    check_ending(output, "sentences" if pipeline and not morphemes else "a sheet")
    if pipeline and (seed or pretrained != NO_ENCODER):
        raise InputError("--pipeline suggests sentences, and --seed or --encoder words; give one")
    if morphemes and (sentences or treebank or not pipeline):
        raise InputError("--morphemes needs a --pipeline, and takes no --sentences or --treebank")
    if morphemes:
        from ..formats.seeds.morpheme_sheets import write_morphemes
        from ..suggesting.sentences import suggest_morphemes

        write_morphemes(output, suggest_morphemes(pipeline, text.source(), morphemes, random_seed))
        log.info("Wrote %s. Fill in its column `gloss`, and give it to `train --seed`", output)
    elif pipeline:
        from ..formats.annotated.conllu import format_record
        from ..formats.reading import write_annotated
        from ..suggesting.sentences import suggest_sentences

        n = sentences or _USUAL_SENTENCES
        records = suggest_sentences(pipeline, text.source(), n, treebank or [], random_seed)
        write_annotated(output, map(format_record, records))
        advice = "Correct them, and give them to `train --treebank`"
        log.info("Wrote %d sentences to %s. %s", len(records), output, advice)
    elif sentences or treebank:
        raise InputError("--sentences and --treebank need a --pipeline to analyse the text")
    else:
        from ..suggesting.words import write_word_sheet

        given, hints = seed or [], seeds.hints()
        write_word_sheet(
            output,
            text.source(),
            text.count,
            n,
            given,
            hints,
            random_seed,
            jobs,
            *pretrained.open(),
        )
