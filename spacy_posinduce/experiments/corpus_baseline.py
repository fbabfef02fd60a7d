"""The paper's Corpus baseline: tag the text, and keep the attributes that a word gets k times."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import spacy
from spacy.tokens import Doc

from ..corpus.sources import Text, read_sentences
from ..formats import notation
from ..lexicon.lexicon import Lexicon
from ..ml.blas import use_numpy_blas
from ..project.conditions import Run, Training, train_all
from ..project.preparing import unlabelled_files
from ..project.workspace import NO_LEXICON
from .setting import Setting

# The paper starts at 2, on far more text than a rare word has here.
_THRESHOLDS = (1, 2, 3, 5, 10, 20)


def corpus_baseline_row(config: Path, setting: Setting) -> dict[str, Any]:
    training = Training(Run(setting.prepare().workspace, NO_LEXICON), config, setting.lang)
    train_all([training], jobs=1)
    return setting.once("corpus-baseline", lambda: _run(setting, training.run), training.inputs)


def count_attributes(docs: Iterable[Doc]) -> Counter[tuple[str, str]]:
    return Counter(
        (token.text, attribute)
        for doc in docs
        for token in doc
        for attribute in notation.parse(f"{token.pos_}|{token.morph}")
    )


def frequent_attributes(seen: Counter[tuple[str, str]], k: int) -> Lexicon:
    kept = defaultdict(list)
    for (word, attribute), count in seen.items():
        if count >= k:
            kept[word].append(attribute)
    return Lexicon.from_dict({word: notation.render(found) for word, found in kept.items()})


def _run(setting: Setting, run: Run) -> dict[str, Any]:
    with use_numpy_blas():
        nlp = spacy.load(run.pipeline, exclude=["parser", "lemmatizer"])
        text = Text([*setting.splits, *unlabelled_files(setting.workspace)])
        sentences = read_sentences(text, setting.corpus().tokenization)
        seen = count_attributes(nlp.pipe(Doc(nlp.vocab, words=words) for words in sentences))
    k = max(_THRESHOLDS, key=lambda k: setting.score(frequent_attributes(seen, k), "dev")["f1"])
    return {"k": k, "corpus": setting.score(frequent_attributes(seen, k))["f1"]}
