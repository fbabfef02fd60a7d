"""`cluster`, which makes a lexicon of word classes from counts alone."""

from pathlib import Path

import numpy as np

from ..corpus.counts import Corpus
from ..files.tables import write_table
from ..formats import notation
from ..lexicon.assemble import assemble
from ..lexicon.lexicon import Lexicon
from ..lexicon.naming import commonest_label, naming_features
from ..lexicon.ranking import Ranking
from ..util.errors import MAX_ATTRIBUTES, InputError
from ..util.matrices import number_keys
from ..util.parallel import using_jobs
from .exchange import exchange
from .folding import Folded
from .prototypes.abend import Switches, cluster_by_prototypes
from .refined import cluster_refined, fold_sentence_capitals

METHODS = ("refined", "prototypes", "exchange")
USUAL_K = 17
_MOST_PUNCTUATION_CLASSES = 200
_MOST_CLASSES = MAX_ATTRIBUTES - 2 * _MOST_PUNCTUATION_CLASSES


def cluster(
    corpus: Corpus,
    k: int | None = None,
    *,
    method: str = "refined",
    seed: Lexicon | None = None,
    random_seed: int = 0,
    jobs: int = 0,
) -> Lexicon:
    """Give each word a numbered `Class`, and with a seed that class's commonest part of speech.

    corpus (Corpus): The counts of the text, as `count_text` returns them.
    k (int | None): How many classes to make. Without it, "prototypes" finds its own number and the
        other methods make 17.
    method (str): "refined", "exchange", or "prototypes" for the method of Abend et al. (2010).
    seed (Lexicon | None): Labelled words, which name the classes and do not change them.
    random_seed (int): The same value gives the same classes.
    jobs (int): How many threads to use, or 0 for all cores.
    RETURNS (Lexicon): One reading for each word of the text.
    """
    classes = find_classes(corpus, k, method, Switches(), random_seed, jobs)
    return class_lexicon(corpus, classes, seed, jobs)


def find_classes(
    corpus: Corpus, k: int | None, method: str, switches: Switches, random_seed: int, jobs: int
) -> np.ndarray:
    """Cluster the corpus by the given method, and return each word's class number.

    Punctuation is numbered after the k classes: as one class under `refined`, and as a class for
    each mark under `prototypes`.
    """
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    if k is not None and not 2 <= k <= _MOST_CLASSES:
        raise InputError(f"the number of classes must be from 2 to {_MOST_CLASSES:,}, not {k}")
    with using_jobs(jobs):
        if method == "prototypes":
            found = cluster_by_prototypes(corpus, k, switches, random_seed)
            return _with_punctuation(*found, _MOST_PUNCTUATION_CLASSES)
        k = k or USUAL_K
        if method == "exchange":
            _check_size(corpus.counts, k)
            return exchange(corpus, k)
        folded, shapes = fold_sentence_capitals(corpus)
        _check_size(folded.counts, k)
        return _with_punctuation(folded, cluster_refined(folded, shapes, k, random_seed), 1)


def class_lexicon(corpus: Corpus, classes: np.ndarray, seed: Lexicon | None, jobs: int) -> Lexicon:
    """Build a lexicon in which each word's reading is its class, named from the seed if given."""
    names = class_names(corpus, classes, seed)
    inventory = [notation.standard(f"{name}|{notation.CLASS}={i}") for i, name in enumerate(names)]
    n = len(corpus)
    listed = Ranking.from_triples(n, np.arange(n), classes, np.ones(n))
    with using_jobs(jobs):
        return assemble(corpus, inventory, listed)


def class_names(corpus: Corpus, classes: np.ndarray, seed: Lexicon | None) -> list[str]:
    """Name each class by the commonest label of its seed words, or "" if it has none."""
    members: list[list[str]] = [[] for _ in range(classes.max() + 1)]
    if seed is None:
        return [""] * len(members)
    for word in filter(corpus.index.__contains__, seed):
        members[classes[corpus.index[word]]].append(word)
    return [commonest_label(words, seed, naming_features(seed)) for words in members]


def write_clusters(path: Path, corpus: Corpus, classes: np.ndarray, seed: Lexicon | None) -> None:
    """Write a table of words and their class numbers.

    With a seed, a third column names the class.
    """
    names = class_names(corpus, classes, seed)
    pairs = zip(corpus.words, classes.tolist(), strict=True)
    write_table(path, None, ([word, str(i), *([names[i]] if seed else [])] for word, i in pairs))


def _check_size(counts: np.ndarray, k: int) -> None:
    """Raise an InputError if fewer than k words occur twice or more."""
    if (repeated := int((counts > 1).sum())) < k:
        cause = f"{k} classes need {k} words that occur twice or more, and it has {repeated}"
        raise InputError(f"the text is too small: {cause}. Add text or lower -k")


def _with_punctuation(folded: Folded, classes: np.ndarray, most: int) -> np.ndarray:
    """Map the types' classes back to the original words, adding up to `most` for punctuation."""
    classes = number_keys(classes.tolist())
    marks = np.minimum(np.arange(len(folded.corpus) - folded.n_types), most - 1)
    return np.concatenate([classes, classes.max() + 1 + marks])[folded.place]
