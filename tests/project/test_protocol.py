"""No label of dev or test reaches a seed, the text or training."""

import shutil
from pathlib import Path

import pytest
import toy_treebank
from reading import readings, save

from spacy_posinduce import Corpus, InputError, read_lexicon, write_lexicon
from spacy_posinduce.formats.annotated.conllu import read_conllu, read_records, write_records
from spacy_posinduce.project.conditions import Run, Training, train
from spacy_posinduce.project.preparing import (
    Sources,
    convert_treebank,
    count_workspace,
    read_sources,
    record_sources,
    write_seed,
)
from spacy_posinduce.project.workspace import Workspace
from spacy_posinduce.training import building

CONFIG = Path(__file__).parents[2] / "configs/graph_parser.cfg"


def prepare(treebank, root, held_out=False, min_count=1):
    workspace = Workspace(root)
    record_sources(workspace, treebank)
    convert_treebank(treebank, workspace)
    count_workspace(workspace, held_out)
    write_seed(workspace, min_count)
    return workspace


def spoil(record):
    wrong = {"upos": "X", "xpos": "?", "feats": "Wrong=Yes", "lemma": "?", "head": 0}
    return record._replace(words=[word._replace(**wrong) for word in record.words], multiwords=())


def test_spoiling_the_labels_of_dev_and_test_changes_nothing_that_is_learnt_from(
    full_data, tmp_path
):
    spoilt = shutil.copytree(full_data / "treebank", tmp_path / "treebank")
    for path in (spoilt / f"xx_toy-ud-{split}.conllu" for split in ("dev", "test")):
        write_records(path, list(map(spoil, read_records(path))))

    def learnt_from(workspace):
        files = workspace.counts, workspace.lexicon("seed"), workspace.docbin("train")
        return [path.read_bytes() for path in files]

    honest, other = prepare(full_data / "treebank", tmp_path / "a"), prepare(spoilt, tmp_path / "b")
    assert learnt_from(honest) == learnt_from(other)
    assert honest.docbin("dev").read_bytes() != other.docbin("dev").read_bytes()


@pytest.mark.parametrize(("held_out", "splits"), [(True, ["train"]), (False, toy_treebank.SIZES)])
def test_held_out_keeps_dev_and_test_out_of_the_text(full_data, tmp_path, held_out, splits):
    workspace = prepare(full_data / "treebank", tmp_path, held_out)
    sentences = (words for split in splits for words in read_conllu(workspace.conllu(split)))
    expected = Corpus.from_sentences([word.form for word in words] for words in sentences)
    assert Corpus.from_disk(workspace.counts) == expected


def test_the_papers_seed_is_the_words_seen_twice(full_data, tmp_path):
    workspace = prepare(full_data / "treebank", tmp_path, held_out=True, min_count=2)
    corpus = Corpus.from_disk(workspace.counts)
    twice = {word for word, count in zip(corpus.words, corpus.counts, strict=True) if count > 1}
    assert set(read_lexicon(workspace.lexicon("seed"))) == twice != set(corpus.words)


def test_conditions_differ_in_their_lexicon_alone_and_never_read_test(
    full_data, lexicon, tmp_path, monkeypatch
):
    def note(config, *rest):
        configs.append(config)
        raise InterruptedError

    workspace, configs = prepare(full_data / "treebank", tmp_path), []
    write_lexicon(lexicon, workspace.lexicon("propagation"))
    monkeypatch.setattr(building, "train_pipeline", note)
    lexicons = {"none": None, "seed": "seed.tsv", "propagation": "propagation.lexicon"}
    for name in lexicons:
        with pytest.raises(InterruptedError):
            train(Training(Run(workspace, name), CONFIG, "xx"))
    names = [
        {key: path and Path(path).name for key, path in c.pop("paths").items()} for c in configs
    ]
    assert names == [
        {
            "train": "train.spacy",
            "dev": "dev.spacy",
            "lexicon": name,
            "vectors": None,
            "init_tok2vec": None,
        }
        for name in lexicons.values()
    ]
    assert configs[0] == configs[1] == configs[2]


def test_the_users_text_and_seed_are_used_and_only_unlabelled_text_is_sampled(full_data, tmp_path):
    text = save(tmp_path, "é ja' c d\n".encode("mac-roman"), "text.txt")
    seeds = [save(tmp_path, "é\tq\n".encode("mac-roman"), "a"), save(tmp_path, "ja'\tNOUN\n", "b")]
    tag_map, workspace = save(tmp_path, "q\tADV\n", "map.tsv"), Workspace(tmp_path / "work")
    given = "en", text, Path(", ".join(map(str, seeds))), "mac-roman", tag_map
    digest = record_sources(workspace, full_data / "treebank", *given).digest
    convert_treebank(full_data / "treebank", workspace)
    count_workspace(workspace)
    write_seed(workspace, 1)
    assert readings(read_lexicon(workspace.lexicon("seed"))) == {"é": "ADV", "ja'": "NOUN"}
    corpus = Corpus.from_disk(workspace.counts)
    assert {"é", "ja'", "ta"} <= set(corpus.words) and corpus.tokenization.lang == "en"
    assert [r.forms() for r in read_records(workspace.sample)] == [["é", "ja'", "c", "d"]]
    for path in (text, *seeds, tag_map):
        path.write_bytes(path.read_bytes() + b"\n")
        earlier, digest = digest, record_sources(workspace, full_data / "treebank", *given).digest
        assert digest != earlier


def test_the_sources_are_recorded_and_bad_ones_refused_at_once(full_data, tmp_path):
    workspace, treebank = Workspace(tmp_path), full_data / "treebank"
    record_sources(workspace, treebank, support=[treebank], word_order="SOV")
    recorded = read_sources(workspace)._replace(digest="")
    assert recorded == Sources(
        "xx_toy", "xx", str(treebank), "", "", None, "", "", [str(treebank)], "SOV"
    )
    with pytest.raises(InputError, match="word order"):
        record_sources(workspace, treebank, word_order="SO")
    with pytest.raises(InputError, match="cannot serve as support"):
        record_sources(workspace, treebank, support=[save(tmp_path, "a/DET b/NOUN\n")])
