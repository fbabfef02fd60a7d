"""FLEx's .flextext."""

from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, indent

from ...files.xml import XmlFile, append, insert, root_name
from ...util.errors import InputError
from ...util.spelling import is_wordlike
from ..annotated.glossed import Analysis, as_typed, is_gap
from ..start import Start
from .flex_tiers import FlexTier, choose_tiers, count_items, phrases_of, text_of
from .model import (
    ANALYSIS,
    GLOSSES,
    MORPHEMES,
    TAGS,
    TEXT,
    TRANSLATION,
    WORDS,
    Document,
    Phrase,
    Word,
    stem_tag,
)
from .punctuation import split_punctuation

_STATUS, _GUESS = "analysisStatus", "guess"
# FLEx's `guessByHumanApproved` is a person's analysis of the same word elsewhere.
_PERSONS = (None, "humanApproved", "guessByHumanApproved")
# FLEx's code for a language that it does not list.
_UNLISTED = "qaa"


def is_flextext(start: Start) -> bool:
    """Return whether a file is XML with an `interlinear-text` in a `document`."""
    return root_name(start.lines) == "document" and "<interlinear-text" in "".join(start.lines)


class FlexText(Document):
    """The texts of one export."""

    kind = "FLEx"

    def __init__(self, path: Path, xml: XmlFile, roles: dict[str, FlexTier] | None = None) -> None:
        super().__init__(path)
        self._xml, self._elements = xml, list(phrases_of(xml.root))
        counts = count_items(self._elements)
        self._roles = choose_tiers(counts, path) if roles is None else roles
        self._translations = [tier for tier in counts if tier[:2] == ("phrase", "gls")]
        self.tiers = {role: [str(tier)] for role, tier in self._roles.items()}
        homes = {tier[:2] for role, tier in self._roles.items() if role != TRANSLATION}
        self.unread = [str(t) for t in counts if t[:2] in homes and t not in self._roles.values()]
        firsts = {next(phrases_of(paragraph), None) for paragraph in xml.root.iter("paragraph")}
        self.phrases = [self._phrase(element, element in firsts) for element in self._elements]
        self._number_by_text()

    @classmethod
    def read(cls, path: Path, encoding: str | None) -> "FlexText":
        xml = XmlFile.read(path, encoding)
        if xml.root.find("interlinear-text") is None:
            raise InputError("holds no interlinear-text, so it is not FLEx's .flextext", path)
        return cls(path, xml)

    @classmethod
    def new(cls, path: Path, phrases: Sequence[Phrase], lang: str) -> "FlexText":
        """Make a file of the phrases, in the writing system `lang`."""
        lang, root = _UNLISTED if lang == "xx" else lang, Element("document", version="2")
        text = append(root, "interlinear-text")
        append(text, "item", path.stem, type="title", lang="en")
        paragraphs = append(text, "paragraphs")
        for phrase in phrases:
            if phrase.opens_paragraph or not len(paragraphs):
                paragraph = append(append(paragraphs, "paragraph"), "phrases")
            _append_phrase(paragraph, phrase, lang)
        document = cls(path, XmlFile(root), {WORDS: FlexTier("word", "txt", lang)})
        document.is_new = True
        document.fill(phrases)
        languages = append(text, "languages")
        for used in dict.fromkeys(item.attrib["lang"] for item in root.iter("item")):
            append(languages, "language", lang=used, vernacular=str(used == lang).lower())
        indent(root)
        return document

    def serialise(self) -> bytes:
        return self._xml.to_bytes()

    def fill(self, phrases: Sequence[Phrase]) -> None:
        for element, old, new in zip(self._elements, self.phrases, phrases, strict=True):
            if element.find("words/word") is None and any(map(_is_annotated, new.words)):
                _append_words(_words_of(element), new.words, self._tier(WORDS).lang)
            words = element.iterfind("words/word")
            for holder, before, after in zip(words, old.words, new.words, strict=False):
                if is_wordlike(after.form) and _item(holder, "punct") is None:
                    self._fill_word(holder, before, after)

    def _phrase(self, element: Element, opens_paragraph: bool) -> Phrase:
        text, line = self._text(TEXT, element), self._xml.lines.get(element, 0)
        words = [self._word(word) for word in element.iterfind("words/word")]
        words = words or [Word(f, line=line) for t in text.split() for f in split_punctuation(t)]
        chosen = [self._roles[TRANSLATION]] if TRANSLATION in self._roles else []
        texts = ((tier.lang, tier.text(element)) for tier in chosen and chosen + self._translations)
        translations = {lang: translation for lang, translation in texts if translation}
        number, speaker = text_of(_item(element, "segnum")), element.get("speaker", "")
        return Phrase(words, text, translations, number, speaker, opens_paragraph)

    def _number_by_text(self) -> None:
        """Put the text's place before each phrase's number, if there are several texts."""
        texts = self._xml.root.findall("interlinear-text")
        places = {phrase: n for n, text in enumerate(texts, 1) for phrase in phrases_of(text)}
        for element, phrase in zip(self._elements, self.phrases, strict=True):
            if texts[1:] and phrase.id:
                phrase.id = f"{places.get(element, 0)}-{phrase.id}"

    def _word(self, element: Element) -> Word:
        line = self._xml.lines.get(element, 0)
        # A word may be in another writing system than the rest.
        others = (text_of(_item(element, kind)) for kind in ("txt", "punct"))
        form = self._text(WORDS, element) or next(filter(None, others), "")
        morphs = _morphs(element)
        morphemes = [self._text(MORPHEMES, m) or text_of(_item(m, "txt")) for m in morphs]
        morphemes = morphemes if MORPHEMES in self._roles else []
        glosses = self._texts(GLOSSES, element)
        if self._tier(GLOSSES).level == "morph":
            analysis = Analysis.from_pieces(morphemes or [""] * len(glosses), glosses)
        else:
            analysis = Analysis(Analysis.from_pieces(morphemes, ()).morphemes, _filled(glosses))
        word = Word(form, analysis, stem_tag(self._texts(TAGS, element), morphemes, analysis))
        word.gloss = FlexTier("word", "gls", self._tier(GLOSSES).lang).text(element)
        if len(morphs) == len(analysis.morphemes) > 0:
            word.lemma = self._tier(MORPHEMES)._replace(type="cf").text(morphs[analysis.stem])
        word.guessed, word.line = self._guessed(element), line
        return word

    def _guessed(self, word: Element) -> frozenset[str]:
        """Return the roles in which a word has anything that is marked as a program's guess."""
        analysis = word.find("morphemes")
        found = set()
        for role in ANALYSIS:
            tier = self._tier(role)
            marked = [tier.item(holder) for holder in self._holders(role, word)]
            marked += [analysis] if tier.level == "morph" else []
            if any(e is not None and e.get(_STATUS) not in _PERSONS for e in marked):
                found.add(role)
        return frozenset(found)

    def _tier(self, role: str) -> FlexTier:
        """Return a role's tier, or the one that it would be written to."""
        if role in self._roles:
            return self._roles[role]
        spoken = self._roles.get(WORDS) or self._roles.get(TEXT)
        written = self._roles.get(GLOSSES) or self._roles.get(TRANSLATION)
        if role in (WORDS, MORPHEMES):
            lang = spoken.lang if spoken else _UNLISTED
            return FlexTier("word" if role == WORDS else "morph", "txt", lang)
        home = ("word", "pos") if role == TAGS else ("morph", "gls")
        return FlexTier(*home, written.lang if written else "en")

    def _holders(self, role: str, word: Element) -> list[Element]:
        return _morphs(word) if self._tier(role).level == "morph" else [word]

    def _text(self, role: str, holder: Element) -> str:
        return self._roles[role].text(holder) if role in self._roles else ""

    def _texts(self, role: str, word: Element) -> list[str]:
        return [self._text(role, holder) for holder in self._holders(role, word)]

    def _fill_word(self, element: Element, old: Word, new: Word) -> None:
        analysis, is_by_morph = new.analysis, self._tier(GLOSSES).level == "morph"
        if analysis.morphemes and not _morphs(element):
            self._append_morphs(element, new)
        morphs = _morphs(element)
        if is_by_morph and len(morphs) == len(analysis.glosses):
            for morph, gloss in zip(morphs, analysis.bare_glosses(), strict=True):
                self._put(self._tier(GLOSSES), morph, gloss, GLOSSES in new.guessed)
        elif analysis.is_glossed and not old.analysis.is_glossed:
            tier = self._tier(GLOSSES)._replace(level="word")
            self._put(tier, element, as_typed(analysis.lines()[1]), GLOSSES in new.guessed)
        self._put(self._tier(GLOSSES)._replace(level="word"), element, new.gloss, False)
        holders = self._holders(TAGS, element)
        if holders and not old.tag:
            stem = holders[min(analysis.stem, len(holders) - 1)]
            self._put(self._tier(TAGS), stem, new.tag, TAGS in new.guessed)

    def _append_morphs(self, element: Element, word: Word) -> None:
        holder = element.find("morphemes")
        if holder is None:
            holder = insert(element, min(1, len(element)), "morphemes")
        if MORPHEMES in word.guessed:
            holder.set(_STATUS, _GUESS)
        for form in word.analysis.marked(word.analysis.morphemes):
            morph = append(holder, "morph", type=_morph_type(form))
            self._put(self._tier(MORPHEMES), morph, form, False)

    def _put(self, tier: FlexTier, holder: Element, text: str, is_guess: bool) -> None:
        """Write an item, unless there is nothing to write or the holder has something there."""
        item = tier.item(holder)
        if is_gap(text) or (item is not None and not is_gap("".join(item.itertext()).strip())):
            return
        if item is None:
            item = append(holder, "item", type=tier.type, lang=tier.lang)
        item.text, item[:] = text, []
        if is_guess:
            item.set(_STATUS, _GUESS)
        self.filled += 1


def _item(holder: Element, kind: str) -> Element | None:
    return holder.find(f"item[@type='{kind}']")


def _morphs(word: Element) -> list[Element]:
    return word.findall("morphemes[1]/morph")


def _filled(cells: list[str]) -> tuple[str, ...]:
    return tuple(cell for cell in cells if not is_gap(cell))


def _is_annotated(word: Word) -> bool:
    return bool(word.tag or any(word.analysis))


def _words_of(phrase: Element) -> Element:
    found = phrase.find("words")
    return append(phrase, "words") if found is None else found


def _morph_type(form: str) -> str:
    """Name a morpheme's kind as FLEx does, from its marks."""
    by_start, by_end = {"-": "suffix", "=": "enclitic"}, {"-": "prefix", "=": "proclitic"}
    return by_start.get(form[0]) or by_end.get(form[-1]) or "stem"


def _append_phrase(paragraph: Element, phrase: Phrase, lang: str) -> None:
    element = append(paragraph, "phrase", **({"speaker": phrase.speaker} if phrase.speaker else {}))
    append(element, "item", phrase.text, type="txt", lang=lang)
    if phrase.id:
        append(element, "item", phrase.id, type="segnum", lang="en")
    _append_words(append(element, "words"), phrase.words, lang)
    for language, text in phrase.translations.items():
        append(element, "item", text, type="gls", lang=language or "und")
    for role, text in phrase.unplaced.items():
        append(element, "item", f"{role}: {text}", type="note", lang="en")


def _append_words(holder: Element, words: list[Word], lang: str) -> None:
    for word in words:
        kind = "txt" if is_wordlike(word.form) else "punct"
        append(append(holder, "word"), "item", word.form, type=kind, lang=lang)
