"""spaCy's tokenizer for a language, taught every script's marks and the words to keep whole."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from ..util.errors import InputError
from ..util.look_alikes import typewriter
from .scripts import characters, dividers, edge_marks

_SETTINGS = (
    *("prefix_search", "suffix_search", "infix_finditer", "token_match", "url_match"),
    *("rules", "faster_heuristics"),
)
# After one letter and before two.
_DEEP_IN_LETTERS = "[a-zA-Z]{2}(?<=[a-zA-Z]..)"


def rule_tokenizer(lang: str, whole: Iterable[str] = ()) -> Any:
    """A tokenizer that is not rule-based, such as the Japanese one, is left as it is."""
    from spacy.tokenizer import Tokenizer
    from spacy.vocab import Vocab

    if not has_rules(lang):
        return language_tokenizer(lang)
    defaults = _language(lang).Defaults
    rules = defaults.tokenizer_exceptions | {word: [{"ORTH": word}] for word in whole}
    return Tokenizer(Vocab(), rules, token_match=defaults.token_match, **_searches(lang))


def has_rules(lang: str) -> bool:
    """Asked of its config, since making its tokenizer takes long."""
    return _language(lang).default_config["nlp"]["tokenizer"]["@tokenizers"] == "spacy.Tokenizer.v1"


@cache
def language_tokenizer(lang: str) -> Any:
    import spacy

    with _as_input_error(lang):
        return spacy.blank(lang).tokenizer


def on_bare_vocabulary(tokenizer: Any) -> Any:
    """A copy that works out no lexeme attributes, and leaves a pipeline's vocabulary alone."""
    from spacy.tokenizer import Tokenizer
    from spacy.vocab import Vocab

    return Tokenizer(Vocab(), **{name: getattr(tokenizer, name) for name in _SETTINGS})


def is_rule_based(tokenizer: Any) -> bool:
    from spacy.tokenizer import Tokenizer

    return type(tokenizer) is Tokenizer


def words_split_by_rules(lang: str, words: Iterable[str]) -> list[str]:
    """Those of the words, and of their capitalised spellings, that the rules would split."""
    tokenizer = _plain_tokenizer(lang)
    if not is_rule_based(tokenizer):
        return []
    spellings = (form for word in words for form in (word, word[:1].upper() + word[1:]))
    doubtful = (w for w in dict.fromkeys(spellings) if not w.isalpha() or w in tokenizer.rules)
    single = (word for word in doubtful if len(word.split()) == 1)
    return [w for w in single if any(len(tokenizer(form)) > 1 for form in {w, typewriter(w)})]


@cache
def _plain_tokenizer(lang: str) -> Any:
    return rule_tokenizer(lang)


def _language(lang: str) -> Any:
    from spacy.util import get_lang_class

    with _as_input_error(lang):
        return get_lang_class(lang)


@contextmanager
def _as_input_error(lang: str) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        cause = f"spaCy cannot tokenise {lang!r} here; use --lang xx or --tokenized"
        raise InputError(f"{cause} ({str(error).splitlines()[0]})") from None


@cache
def _searches(lang: str) -> dict[str, Any]:
    from spacy.util import compile_infix_regex, compile_prefix_regex, compile_suffix_regex

    defaults, marks, divider = _language(lang).Defaults, edge_marks(), dividers()
    # spaCy lists the letters after which a full stop is no abbreviation's, and lacks many scripts.
    letter = characters(r"[[\p{Ll}\p{Lo}\p{Lm}\p{Lt}\p{M}\p{Nd}\p{Join_Control}]--\p{ASCII}]")
    capital = characters(r"[\p{Lu}--\p{ASCII}]")
    # Each starts with what it takes, since a search tries it at every place in a word.
    stops = [rf"\.(?<={letter}\.)", rf"\.(?<={capital}{capital}\.)", rf"\.(?<={marks}\.)"]
    suffixes = [*(defaults.suffixes or ()), "፡፡", *stops, rf"[^\x00-\x7f](?<={marks})"]
    infixes = [*(defaults.infixes or ()), rf"[^\x00-\x7f](?<={divider})(?:(?<=፡)፡)?"]
    return {
        # A prefix is anchored, yet `search` would try it at every place.
        "prefix_search": compile_prefix_regex([*(defaults.prefixes or ()), "፡፡", marks]).match,
        "suffix_search": _sparing_letters(_at_edges(compile_suffix_regex(suffixes)).search, None),
        "infix_finditer": _sparing_letters(_at_edges(compile_infix_regex(infixes)).finditer, ()),
        "url_match": defaults.url_match and _sparing_letters(defaults.url_match, None),
    }


def _at_edges(pattern: Any) -> re.Pattern[str]:
    """No suffix or infix starts deep in a run of letters, so none is tried there."""
    return re.compile(f"(?!{_DEEP_IN_LETTERS})(?:{pattern.pattern})")


def _sparing_letters(search: Callable[[str], Any], nothing: Any) -> Callable[[str], Any]:
    """No suffix, infix or address lies in a run of letters, and searching one is slow."""
    return lambda text: nothing if text.isalpha() else search(text)
