"""Learning from a treebank which tokens are several words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from ..formats.annotated.conllu import Record
from ..util.look_alikes import typewriter
from ..util.spelling import is_alphabetic, is_capitalised, lower
from .linear import Decision, fit_weights
from .morphs import cut_cases
from .multiwords import LONGEST_AFFIX, Clitics, Multiwords, Words, find_clitics

_MOST_FREQUENCIES = 200_000
# A rarer reading than this is more likely an annotation error than an ambiguity.
_LEAST_SHARE = 0.03
_CLOSED_CLASSES = ("ADP", "CCONJ", "CONJ", "DET", "PART", "PRON", "SCONJ")
_STRENGTH = 3.0
_CONTEXT_STRENGTH = 1.0
_LEAST_SPLIT_NAMES = 10
# Morphs are words if these shares of a treebank's distinct tokens have two or more, and three.
_SPLIT_SHARE, _SPLIT_TWICE_SHARE = 0.5, 0.2


def learn_multiwords(
    records: list[Record], text_counts: Mapping[str, int], seed_tags: Mapping[str, str]
) -> Multiwords | None:
    """Learn how a treebank splits tokens into words. Return None if it never does.

    `text_counts` counts the text's tokens before splitting. `seed_tags` gives the parts of speech
    of more words than the treebank has.
    """
    sentences = [list(_analysed_tokens(record)) for record in records]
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
    segmented = _segmented_tokens(splits)
    # Where morphs are words, a seed's word is a morph, and a token spelt like it may have several.
    unsplit = (set(splits) if segmented else {*splits, *seed}) - set(listed)
    whole = (form for form in unsplit if segmented or any(model.fitting(form)))
    cases = cut_cases(segmented) if segmented else _rule_cases(model, sentences, splits)
    return replace(
        model,
        splits_names=_count_split_names(model, sentences) >= _LEAST_SPLIT_NAMES,
        segmented=segmented,
        whole=frozenset(whole),
        weights=fit_weights(cases, _STRENGTH),
        context_weights=fit_weights(_context_cases(model, sentences), _CONTEXT_STRENGTH),
    )


def _key(token: str) -> str:
    """Return the token in lower case, with ASCII apostrophes, quotes and hyphens."""
    return lower(typewriter(token))


def _productive_rules(listed: dict[str, Words], tags: dict[str, str]) -> list[Clitics]:
    """Return the splitting rules, found in the listed tokens, that may apply to new tokens.

    Clitics that only ever join function words, as Italian `in` joins articles, give no rule.
    """
    rules = {form: rule for form, words in listed.items() if (rule := find_clitics(form, words))}
    host_tags = ((rule.words, tags.get(rule.host(form))) for form, rule in rules.items())
    open_hosts = {words for words, tag in host_tags if tag not in _CLOSED_CLASSES}
    fitting = (rule for rule in rules.values() if len(rule.affix) <= LONGEST_AFFIX)
    return sorted({rule for rule in fitting if rule.words in open_hosts})


def _segmented_tokens(splits: Mapping[str, Counter[Words]]) -> tuple[Words, ...]:
    """Return the distinct tokens as their pieces if splitting is the rule, and otherwise none."""
    usual = {
        form: seen.most_common(1)[0][0] for form, seen in splits.items() if is_alphabetic(form)
    }
    spelt = tuple(words for form, words in usual.items() if "".join(words) == form)
    split, split_twice = (sum(len(words) > n for words in spelt) for n in (1, 2))
    is_rule = split > _SPLIT_SHARE * len(usual) and split_twice > _SPLIT_TWICE_SHARE * len(usual)
    return spelt if is_rule else ()


def _count_split_names(model: Multiwords, sentences: list[list[tuple[str, Words]]]) -> int:
    """Count the distinct capitalised tokens that a rule splits, and whose host is never a token."""
    tokens = {token: words for sentence in sentences for token, words in sentence}
    standing = {*map(lower, tokens), *model.frequencies}
    return sum(
        rule.split(lower(token)) == words and rule.host(lower(token)) not in standing
        for token, words in tokens.items()
        if len(words) > 1 and is_capitalised(token)
        for rule in model.fitting(lower(token))
    )


def _analysed_tokens(record: Record) -> Iterator[tuple[str, Words]]:
    """Yield each token of a sentence with its words in lower case. Most tokens have one word."""
    for token in record.tokens():
        forms = [word.form for word in record.words[token.start : token.end]]
        yield typewriter(token.form), tuple(map(_key, forms if len(forms) > 1 else [token.form]))


def _commonest_split(seen: Counter[Words]) -> Words:
    """Return the commonest analysis that has several words, or () if there is none."""
    return next((words for words, _ in seen.most_common() if len(words) > 1), ())


def _commonest_tags(records: list[Record]) -> dict[str, str]:
    """Map each lower-cased word of the treebank to its commonest part of speech or fine tag."""
    seen = Counter((_key(w.form), w.upos or w.xpos) for record in records for w in record.words)
    return dict(pair for pair, _ in reversed(seen.most_common()))


def _frequencies(text_counts: Mapping[str, int]) -> dict[str, int]:
    """Map the commonest tokens, in lower case, to the bit length of their counts."""
    folded: Counter[str] = Counter()
    for token, count in text_counts.items():
        folded[_key(token)] += count
    return {form: count.bit_length() for form, count in folded.most_common(_MOST_FREQUENCIES)}


def _rule_cases(
    model: Multiwords, sentences: list[list[tuple[str, Words]]], splits: dict[str, Counter[Words]]
) -> Iterator[Decision]:
    """Yield a training case for each distinct token and each rule that fits it: is the rule right?

    The token is made to look new: the tag of a host that occurs in no other token is hidden.
    """
    spellings = {lower(token): token for sentence in sentences for token, _ in sentence}
    sources = Counter(word for seen in splits.values() for word in {w for s in seen for w in s})
    for form, seen in splits.items():
        ((words, count),) = seen.most_common(1)
        for rule in model.fitting(form):
            host = rule.host(form)
            is_own = sources[host] == 1 and any(host in split for split in seen)
            tag = None if is_own else model.tags.get(host)
            # Rare tokens weigh more, since the tokens that a treebank lacks are rare.
            yield model.features(spellings[form], rule, tag), rule.split(form) == words, count**-0.5


def _context_cases(
    model: Multiwords, sentences: list[list[tuple[str, Words]]]
) -> Iterator[Decision]:
    """Yield a training case for each use of an ambiguous token: is it split there?"""
    for sentence in sentences:
        tokens = [token for token, _ in sentence]
        for i, (token, words) in enumerate(sentence):
            if lower(token) in model.ambiguous:
                yield model.context_features(tokens, i), len(words) > 1, 1.0
