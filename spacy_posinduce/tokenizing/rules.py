"""spaCy's tokenizer for a language, taught every script's marks and the words to keep whole."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from ..util.errors import InputError
from ..util.look_alikes import typewriter
from .scripts import DIVIDER, EDGE_MARK, characters

_SETTINGS = (
    *("prefix_search", "suffix_search", "infix_finditer", "token_match", "url_match"),
    *("rules", "faster_heuristics"),
)
# Matches at a place with one ASCII letter before it and two after it.
_DEEP_IN_LETTERS = "[a-zA-Z]{2}(?<=[a-zA-Z]..)"


def rule_tokenizer(lang: str, whole: Iterable[str] = ()) -> Any:
    """Make the language's spaCy tokenizer, extended to all scripts and keeping `whole` unsplit.

    A tokenizer that is not rule-based, such as the Japanese one, is returned unchanged.
    """
    from spacy.tokenizer import Tokenizer
    from spacy.vocab import Vocab

    if not has_rules(lang):
        return language_tokenizer(lang)
    defaults = _language(lang).Defaults
    rules = defaults.tokenizer_exceptions | {word: [{"ORTH": word}] for word in whole}
    return Tokenizer(Vocab(), rules, token_match=defaults.token_match, **_searches(lang))


def has_rules(lang: str) -> bool:
    """Return whether spaCy's tokenizer for the language is rule-based, without making it."""
    return _language(lang).default_config["nlp"]["tokenizer"]["@tokenizers"] == "spacy.Tokenizer.v1"


@cache
def language_tokenizer(lang: str) -> Any:
    """Return spaCy's own, unchanged tokenizer for the language."""
    import spacy

    with _as_input_error(lang):
        return spacy.blank(lang).tokenizer


def on_bare_vocabulary(tokenizer: Any) -> Any:
    """Copy a rule-based tokenizer onto an empty Vocab.

    The copy computes no lexeme attributes, and adds no strings to a pipeline's vocabulary.
    """
    from spacy.tokenizer import Tokenizer
    from spacy.vocab import Vocab

    return Tokenizer(Vocab(), **{name: getattr(tokenizer, name) for name in _SETTINGS})


def is_rule_based(tokenizer: Any) -> bool:
    from spacy.tokenizer import Tokenizer

    return type(tokenizer) is Tokenizer


def words_split_by_rules(lang: str, words: Iterable[str]) -> list[str]:
    """Return those of the words, and of their capitalised spellings, that the rules would split."""
    tokenizer = _plain_tokenizer(lang)
    if not is_rule_based(tokenizer):
        return []
    spellings = (form for word in words for form in (word, word[:1].upper() + word[1:]))
    doubtful = (w for w in dict.fromkeys(spellings) if not w.isalpha() or w in tokenizer.rules)
    single = (word for word in doubtful if len(word.split()) == 1)
    return [w for w in single if any(len(tokenizer(form)) > 1 for form in {w, typewriter(w)})]


_plain_tokenizer = cache(rule_tokenizer)


def _language(lang: str) -> Any:
    from spacy.util import get_lang_class

    with _as_input_error(lang):
        return get_lang_class(lang)


@contextmanager
def _as_input_error(lang: str) -> Iterator[None]:
    """Turn an ImportError in the block into an InputError that says spaCy lacks this language."""
    try:
        yield
    except ImportError as error:
        cause = f"spaCy cannot tokenise {lang!r} here; use --lang xx or --tokenized"
        raise InputError(f"{cause} ({str(error).splitlines()[0]})") from None


@cache
def _searches(lang: str) -> dict[str, Any]:
    """Return the prefix, suffix, infix and URL arguments of a spaCy Tokenizer for the language.

    They are the language's own patterns, with the punctuation of every script added.
    """
    from spacy.util import compile_prefix_regex

    defaults, marks, divider = _language(lang).Defaults, characters(EDGE_MARK), characters(DIVIDER)
    # spaCy lists the letters after which a full stop is no abbreviation's, and lacks many scripts.
    letter = characters(r"[[\p{Ll}\p{Lo}\p{Lm}\p{Lt}\p{M}\p{Nd}\p{Join_Control}]--\p{ASCII}]")
    capital = characters(r"[\p{Lu}--\p{ASCII}]")
    # Each pattern starts with the character that it matches, so that it fails quickly elsewhere.
    stops = [rf"\.(?<={letter}\.)", rf"\.(?<={capital}{capital}\.)", rf"\.(?<={marks}\.)"]
    suffixes = [*(defaults.suffixes or ()), "፡፡", *stops, rf"[^\x00-\x7f](?<={marks})"]
    infixes = [*(defaults.infixes or ()), rf"[^\x00-\x7f](?<={divider})(?:(?<=፡)፡)?"]
    return {
        # A prefix is anchored, yet `search` would try it at every place.
        "prefix_search": compile_prefix_regex([*(defaults.prefixes or ()), "፡፡", marks]).match,
        "suffix_search": _sparing_letters(_at_edges(suffixes, "$").search, None),
        "infix_finditer": _sparing_letters(_at_edges(infixes).finditer, ()),
        "url_match": defaults.url_match and _sparing_letters(defaults.url_match, None),
    }


def _at_edges(affixes: list[str], end: str = "") -> re.Pattern[str]:
    """Join patterns as spaCy does, but to fail at once inside letters, where no affix starts."""
    any_affix = "|".join(affix + end for affix in affixes if affix.strip())
    return re.compile(f"(?!{_DEEP_IN_LETTERS})(?:{any_affix})")


def _sparing_letters(search: Callable[[str], Any], nothing: Any) -> Callable[[str], Any]:
    """Wrap a search so that it returns `nothing` at once for a text of letters alone.

    Such a text holds no suffix, infix or address, and searching it is slow.
    """
    return lambda text: nothing if text.isalpha() else search(text)
