"""Learning from a treebank which tokens are several words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from ..formats.annotated.conllu import Record
from ..util.look_alikes import typewriter
from ..util.spelling import lower
from .linear import Decision, fit_weights
from .multiwords import LONGEST_AFFIX, Clitics, Multiwords, Words, find_clitics

_MOST_FREQUENCIES = 200_000
# A rarer reading than this is more likely an annotation error than an ambiguity.
_LEAST_SHARE = 0.03
_CLOSED_CLASSES = ("ADP", "CCONJ", "CONJ", "DET", "PART", "PRON", "SCONJ")
_STRENGTH = 3.0
_CONTEXT_STRENGTH = 1.0


def learn_multiwords(
    records: list[Record], text_counts: Mapping[str, int], seed_tags: Mapping[str, str]
) -> Multiwords | None:
    """`text_counts` is of tokens before splitting, and `seed_tags` adds to the treebank's words."""
    sentences = [_analysed_tokens(record) for record in records]
    splits: defaultdict[str, Counter[Words]] = defaultdict(Counter)
    for token, words in (pair for sentence in sentences for pair in sentence):
        splits[lower(token)][words] += 1
    listed = {form: words for form, seen in splits.items() if (words := _commonest_split(seen))}
    if not listed:
        return None
    left = {form: splits[form][form,] / splits[form].total() for form in listed}
    tags = _commonest_tags(records)
    seed = {_key(word): tag for word, tag in seed_tags.items()}
    model = Multiwords(
        listed,
        frozenset(form for form, share in left.items() if share > 0.5),
        frozenset(form for form, share in left.items() if min(share, 1 - share) >= _LEAST_SHARE),
        _productive_rules(listed, tags),
        seed | tags,
        frozenset(),
        _frequencies(text_counts),
        {},
        {},
    )
    whole = (form for form in {*splits, *seed} - set(listed) if any(model.fitting(form)))
    return replace(
        model,
        whole=frozenset(whole),
        weights=fit_weights(_rule_cases(model, sentences, splits), _STRENGTH),
        context_weights=fit_weights(_context_cases(model, sentences), _CONTEXT_STRENGTH),
    )


def _key(token: str) -> str:
    return lower(typewriter(token))


def _productive_rules(listed: dict[str, Words], tags: dict[str, str]) -> list[Clitics]:
    """Words that join only function words, as Italian `in` joins articles, take no new host."""
    rules = {form: rule for form, words in listed.items() if (rule := find_clitics(form, words))}
    open_hosts = {
        rule.words
        for form, rule in rules.items()
        if tags.get(rule.host(form)) not in _CLOSED_CLASSES
    }
    fitting = (rule for rule in rules.values() if len(rule.affix) <= LONGEST_AFFIX)
    return sorted({rule for rule in fitting if rule.words in open_hosts})


def _analysed_tokens(record: Record) -> list[tuple[str, Words]]:
    """A token of one word is its own analysis."""
    forms = [_key(word.form) for word in record.words]
    return [
        (
            typewriter(t.form),
            tuple(forms[t.start : t.end]) if t.end - t.start > 1 else (_key(t.form),),
        )
        for t in record.tokens()
    ]


def _commonest_split(seen: Counter[Words]) -> Words:
    return next((words for words, _ in seen.most_common() if len(words) > 1), ())


def _commonest_tags(records: list[Record]) -> dict[str, str]:
    seen = Counter((_key(w.form), w.upos or w.xpos) for record in records for w in record.words)
    return dict(pair for pair, _ in reversed(seen.most_common()))


def _frequencies(text_counts: Mapping[str, int]) -> dict[str, int]:
    folded: Counter[str] = Counter()
    for token, count in text_counts.items():
        folded[_key(token)] += count
    return {form: count.bit_length() for form, count in folded.most_common(_MOST_FREQUENCIES)}


def _rule_cases(
    model: Multiwords, sentences: list[list[tuple[str, Words]]], splits: dict[str, Counter[Words]]
) -> Iterator[Decision]:
    """Each distinct token, judged as if it were new: what only it put in the lexicon is hidden."""
    spellings = {lower(token): token for sentence in sentences for token, _ in sentence}
    sources = Counter(word for seen in splits.values() for word in {w for s in seen for w in s})
    for form, seen in splits.items():
        ((words, count),) = seen.most_common(1)
        for rule in model.fitting(form):
            host = rule.host(form)
            is_own = sources[host] == 1 and any(host in split for split in seen)
            features = model.features(
                spellings[form], rule, None if is_own else model.tags.get(host)
            )
            # New tokens are rare ones.
            yield features, rule.split(form) == words, count**-0.5


def _context_cases(
    model: Multiwords, sentences: list[list[tuple[str, Words]]]
) -> Iterator[Decision]:
    for sentence in sentences:
        tokens = [token for token, _ in sentence]
        for i, (token, words) in enumerate(sentence):
            if lower(token) in model.ambiguous:
                yield model.context_features(tokens, i), len(words) > 1, 1.0
