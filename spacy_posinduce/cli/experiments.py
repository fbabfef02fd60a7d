"""The experiments, each over a list of treebanks. Tables are printed and saved in experiments/."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Context, Option, Typer, echo

from ..util.errors import InputError
from .options import EncoderName, Jobs, Texts, Tokenized, optional_path, split_list
from .printing import print_rows
from .steps import CONDITIONS, CONFIG, Conditions, Ensemble, RandomSeeds, is_true, whole_number

app = Typer(no_args_is_help=True)

Treebanks = Annotated[str, Option(help="Folders, UD names or twt, with commas.")]


@app.callback()
def common(
    context: Context,
    data: Annotated[
        str, Option(help="A folder that may hold ud/, text/<lang>.txt and unimorph/.")
    ] = "",
    release: str = "",
    split: Annotated[
        str, Option(help="The split to score: test, or dev for choosing settings.")
    ] = "test",
    encoder: EncoderName = "",
    keep_encoder: str = "false",
    jobs: Jobs = 0,
) -> None:
    from ..experiments.bench import Bench
    from ..treebanks.fetch import UD_RELEASE

    if split not in ("dev", "test"):
        raise InputError(f"--split is dev or test, not {split!r}")
    context.obj = Bench(
        optional_path(data), release or UD_RELEASE, jobs, split, encoder, is_true(keep_encoder)
    )


@app.command()
def lexicons(context: Context, treebanks: Treebanks) -> None:
    """Tabulate the word graph's size, and F1 for both propagators."""
    from ..experiments.treebanks import lexicon_row

    _show(context, context.obj.rows(lexicon_row, split_list(treebanks)))


@app.command()
def corpus_baseline(context: Context, treebanks: Treebanks, config: Path = CONFIG) -> None:
    """Score the lexicon that comes of tagging the text."""
    from ..experiments.corpus_baseline import corpus_baseline_row

    _show(context, context.obj.rows(partial(corpus_baseline_row, config), split_list(treebanks)))


@app.command()
def curated(
    context: Context,
    table: Annotated[str, Option(help="largest, curve or ablation.")],
    pairs: Annotated[str, Option(help="treebank=UniMorph file, with commas.")],
) -> None:
    """Score propagation with curated lexicons as seed and gold."""
    from ..experiments.curated import TABLES, curated_row

    if table not in TABLES:
        raise InputError(f"--table is largest, curve or ablation, not {table!r}")
    found = dict(_fields(pair, "=", 2) for pair in split_list(pairs))
    files = {
        context.obj.setting(name).name: context.obj.locate(file, "unimorph")
        for name, file in found.items()
    }
    rows = context.obj.rows(partial(curated_row, table, files), list(found))
    _show(context, rows, f"curated-{table}")


@app.command()
def downstream(
    context: Context,
    treebanks: Treebanks,
    conditions: Conditions = CONDITIONS,
    random_seeds: RandomSeeds = 1,
    held_out: str = "",
    seed_min_count: str = "2",
    ensemble: Ensemble = 1,
    config: Path = CONFIG,
) -> None:
    """Compare taggers and parsers with no lexicon, the seed, and the propagated lexicon."""
    from ..experiments.downstream import downstream_tables

    options = is_true(held_out or "false"), whole_number("seed_min_count", seed_min_count or "1")
    settings = [context.obj.setting(name, *options) for name in split_list(treebanks)]
    tables = downstream_tables(
        settings, split_list(conditions), random_seeds, config, context.obj.jobs, ensemble
    )
    for name, rows in tables.items():
        _show(context, rows, name)


@app.command()
def few_sentences(
    context: Context,
    treebanks: Treebanks,
    sentences: Annotated[
        str, Option(help="Sizes of the training sample, with commas; 0: all.")
    ] = "20",
    conditions: Annotated[
        str, Option(help="Of ruler, none, seed, propagation, support, no-trees and no-labels.")
    ] = "ruler,propagation",
    support: Annotated[str, Option(help="Support treebanks, with commas.")] = "",
    random_seeds: RandomSeeds = 1,
    config: Path = CONFIG,
) -> None:
    """Score pipelines from a few annotated sentences, with dev and test out of the text."""
    from ..experiments.few_sentences import few_sentences_tables

    bench = context.obj
    sources = tuple(bench.setting(name).source for name in split_list(support))
    for size in split_list(sentences):
        settings = bench.samples(split_list(treebanks), whole_number("sentences", size))
        tables = few_sentences_tables(
            settings, split_list(conditions), random_seeds, config, sources, bench.jobs
        )
        for condition, rows in tables.items():
            _show(context, rows, f"few-sentences-{size}-{condition}")


@app.command()
def correcting(
    context: Context,
    treebanks: Treebanks,
    words: Annotated[
        str, Option(help="The annotated words after each round, with commas.")
    ] = "1600,2000",
    random_seeds: RandomSeeds = 1,
    config: Path = CONFIG,
) -> None:
    """Simulate correcting suggested sentences, and random ones, from a start of 20."""
    from ..experiments.correcting import correcting_tables

    bench = context.obj
    settings = bench.samples(split_list(treebanks), 20)
    budgets = [whole_number("words", size) for size in split_list(words)]
    for way, rows in correcting_tables(settings, budgets, random_seeds, config, bench.jobs).items():
        _show(context, rows, f"correcting-{way}")


@app.command()
def glossing(
    context: Context,
    languages: Annotated[str, Option(help="Folders of the SIGMORPHON 2023 task, with commas.")],
    sentences: Annotated[str, Option(help="Sizes of the sample, with commas; 0: all.")] = "30,100",
    random_seeds: RandomSeeds = 1,
) -> None:
    """Score the glosser and a lookup, by the number of glossed sentences."""
    from ..experiments.glossing import glossing_row
    from ..util.processes import process_map

    bench = context.obj
    folders = [bench.locate(name, "glossed") for name in split_list(languages)]
    for size in split_list(sentences):
        cells = [(folder, whole_number("sentences", size)) for folder in folders]
        rows = process_map(partial(glossing_row, bench.split, random_seeds), cells, bench.jobs)
        _show(
            context, {f.name: row for f, row in zip(folders, rows, strict=True)}, f"glossing-{size}"
        )


@app.command()
def clusters(
    context: Context, rows: Annotated[str, Option(help="treebank:k:column, with commas.")]
) -> None:
    """Score the default clustering, on each treebank's words alone."""
    from ..experiments.unsupervised import cluster_row

    _show(context, {row: _with_k(context, cluster_row, row) for row in split_list(rows)})


@app.command()
def prototypes(context: Context, row: Annotated[str, Option(help="treebank:k:column.")]) -> None:
    """Score Abend et al.'s clustering without each of its parts."""
    from ..experiments.unsupervised import ablation_rows

    _show(context, _with_k(context, ablation_rows, row), mean=False)


@app.command()
def bootstrap(
    context: Context,
    treebank: Annotated[str, Option(help="One with Penn tags.")],
    random_seeds: Annotated[int, Option(min=1, help="How many runs to average.")] = 1,
) -> None:
    """Score each stage of Dasgupta and Ng's bootstrapping."""
    from ..experiments.unsupervised import bootstrap_rows

    _show(context, bootstrap_rows(context.obj.setting(treebank), random_seeds), mean=False)


@app.command()
def labelling(context: Context, treebanks: Treebanks) -> None:
    """Simulate the loop of suggesting, labelling and propagating."""
    from ..experiments.labelling import labelling_row

    _show(context, context.obj.rows(labelling_row, split_list(treebanks)))


@app.command()
def sheet(
    context: Context,
    treebanks: Treebanks,
    random_seeds: RandomSeeds = 1,
    support: Annotated[str, Option(help="For an encoder: treebanks, with commas.")] = "",
) -> None:
    """Simulate one sheet of 200 suggested words, with dev and test out of the text."""
    from ..experiments.labelling import sheet_row

    sources = [context.obj.setting(name).source for name in split_list(support)]
    row = partial(sheet_row, random_seeds, sources)
    _show(context, context.obj.rows(row, split_list(treebanks), True, 1))


@app.command()
def seeds(
    context: Context,
    seed: Annotated[list[str], Option(help="A row's files, with commas; empty for none. Repeats.")],
    text: Texts,
    gold: Annotated[Path, Option(help="CoNLL-U or tagged text.")],
    answers: Annotated[
        Path | None, Option(help="Training data, to fill in one more sheet.")
    ] = None,
    tokenized: Tokenized = False,
    random_seeds: RandomSeeds = 1,
) -> None:
    """Propagate each set of seed files, and score the lexicon's tagging of the gold text."""
    from ..corpus.sources import Text
    from ..experiments.tagging import seed_row

    files = [list(map(Path, split_list(names))) for names in seed]
    rows = {
        " + ".join(p.name for p in own) or "none": seed_row(
            own, Text(text, tokenized=tokenized), gold, answers, random_seeds, context.obj.jobs
        )
        for own in files
    }
    _show(context, rows, mean=False)


@app.command()
def small_treebanks(context: Context, treebanks: Treebanks) -> None:
    """Write each treebank's low-resource setting into the data folder's ud/."""
    from ..experiments.small_treebanks import write_small_treebank

    folder = (context.obj.data or Path("assets")) / "ud"
    for name in split_list(treebanks):
        echo(f"Wrote {write_small_treebank(context.obj.setting(name).source, folder)}")


@app.command()
def public_data(
    context: Context,
    url: Annotated[str, Option(help="A mirror of GitHub.")] = "",
    sources: Annotated[Path | None, Option(help="A table in place of public_data.tsv.")] = None,
) -> None:
    """Download the smallest treebanks of CoNLL 2018, their plain text and their support."""
    from ..experiments.public_data import GITHUB, SOURCES, fetch_public_data, read_sources

    data = context.obj.data or Path("assets")
    fetch_public_data(read_sources(sources or SOURCES), data, url or GITHUB)
    echo(f"Wrote the treebanks and the text to {data}")


def _fields(text: str, separator: str, n: int) -> list[str]:
    if len(fields := text.rsplit(separator, n - 1)) != n:
        raise InputError(f"{text!r} needs {n} parts with {separator!r} between them")
    return fields


def _with_k(context: Context, experiment: Callable[..., Any], row: str) -> Any:
    name, k, column = _fields(row, ":", 3)
    if not k.isdecimal() or column not in ("upos", "xpos"):
        raise InputError(f"{row!r} should look like UD_English-EWT:17:upos")
    return experiment(int(k), column, context.obj.setting(name))


def _show(context: Context, rows: dict[str, Any], name: str = "", mean: bool = True) -> None:
    name = name or str(context.info_name)
    print_rows(name, "", context.obj.save(name, rows, mean))
