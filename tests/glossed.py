"""An invented glossed language, and one small text in each interlinear format.

Nouns take the plural `-lar` and the clitic `=de`. Verbs take `ma-` and `-du`, before which a final
`k` is spelt `g`. `sor` is a noun, "lake", after `ta`, and otherwise the verb "ask".
"""

import random
from itertools import product
from xml.sax.saxutils import escape

from spacy_posinduce.formats.annotated.glossed import Analysis
from spacy_posinduce.formats.reading import read_document
from spacy_posinduce.glossing.sentences import Sentence

_STEMS = ["".join(letters) for letters in product("bnpv", "eiou", "fhz", "eio", "kn")]
_MEANINGS = ["".join(letters) for letters in product("cgjq", "aeiu", "wxy", "aou", ["ck", "sh"])]
random.Random(0).shuffle(_STEMS)
random.Random(1).shuffle(_MEANINGS)
NOUNS = list(zip(_STEMS[:60], _MEANINGS, strict=False))
VERBS = list(zip(_STEMS[60:100], _MEANINGS[60:], strict=False))


def sentences(n, seed=0):
    rng, found = random.Random(seed), []
    for _ in range(n):
        noun, meaning = ("sor", "lake") if rng.random() < 0.15 else rng.choice(NOUNS)
        verb, action = ("sor", "ask") if rng.random() < 0.15 else rng.choice(VERBS)
        ending, gloss = rng.choice([("", ""), ("-lar", "-PL"), ("-lar=de", "-PL=also")])
        before, negation = rng.choice([("", ""), ("ma-", "NEG-")])
        after, tense = rng.choice([("", ""), ("-du", "-PST")])
        lines = [("ta", "DEF"), (noun + ending, meaning + gloss)]
        lines.append((before + verb + after, negation + action + tense))
        forms = [m.replace("k-du", "gdu").replace("-", "").replace("=", "") for m, _ in lines]
        analyses = [Analysis.parse(*pair) for pair in lines]
        found.append(Sentence([*forms, "."], [*analyses, Analysis()], f"The {meaning} {action}."))
    return found


def toolbox(n, seed=0, has_tags=False):
    records = []
    for forms, analyses, translation in sentences(n, seed):
        morphemes, glosses = map(" ".join, zip(*(a.lines() for a in analyses[:3]), strict=True))
        tags = "\\p art n v\n" * has_tags
        text = " ".join(forms[:3])
        records.append(f"\\t {text}.\n\\m {morphemes}\n{tags}\\g {glosses}\n\\l {translation}\n")
    return "\n".join(records)


def view(path):
    """Each phrase's words, as form, morphemes, glosses and tag."""
    phrases = read_document(path).phrases
    return [[(w.form, *w.analysis.lines(), w.tag) for w in phrase.words] for phrase in phrases]


WORDS = [("Evlerde", "ev-ler=de", "house-PL=also", "n"), ("magel", "ma-gel", "NEG-come", "v")]


def item(kind, text, lang="en", more=""):
    return f'<item type="{kind}" lang="{lang}"{more}>{escape(text)}</item>'


def flex_word(form, morphs=(), tag="", status=""):
    inner = "".join(
        f"<morph>{item('txt', morph, 'xyz')}{item('gls', gloss) * bool(gloss)}</morph>"
        for morph, gloss in morphs
    )
    analysis = f"<morphemes{status}>{inner}</morphemes>" * bool(morphs)
    items = item("txt", form, "xyz") + analysis + item("pos", tag) * bool(tag)
    return f'<word guid="{form}">{items}</word>\n'


def flex(*words, after=""):
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n<!-- mine -->\n<document version="2">\n'
        '<interlinear-text guid="t"><paragraphs><paragraph><phrases>\n'
        f'<phrase begin-time-offset="7" speaker="A">{item("segnum", "1")}<words>\n{"".join(words)}'
        f"<word>{item('punct', '.', 'xyz')}</word></words>{item('gls', 'The houses too.')}{after}"
        "</phrase></phrases></paragraph></paragraphs></interlinear-text>\n</document>\n"
    )


HOUSES = flex_word("Evlerde", [("ev", "house"), ("-ler", "PL"), ("=de", "also")], "n")
FLEX = flex(HOUSES, flex_word("magel", [("ma-", "NEG"), ("gel", "come")], "v"))


def eaf(*tiers):
    """Each tier is a name, a kind, a parent, a speaker, and its values.

    A time-aligned value is (start, end, text). Any other tier has a list for each of its parent's.
    """
    slots, parts, ids = [], [], {}
    for name, kind, parent, speaker, values in tiers:
        rows, ids[name] = [], []
        for place, own in enumerate(values):
            for i, value in enumerate([own] if isinstance(own, tuple) else own):
                ids[name].append(own_id := f"a{sum(map(len, ids.values())) + 1}")
                if isinstance(value, tuple):
                    slots += value[:2]
                    tag, value = "ALIGNABLE_ANNOTATION", value[2]
                    links = f'TIME_SLOT_REF1="ts{len(slots) - 1}" TIME_SLOT_REF2="ts{len(slots)}"'
                else:
                    tag, links = "REF_ANNOTATION", f'ANNOTATION_REF="{ids[parent][place]}"'
                    links += f' PREVIOUS_ANNOTATION="{ids[name][-2]}"' if i else ""
                inner = f"<ANNOTATION_VALUE>{escape(value)}</ANNOTATION_VALUE>"
                inner = f'<{tag} ANNOTATION_ID="{own_id}" {links}>{inner}</{tag}>'
                rows.append(f"<ANNOTATION>{inner}</ANNOTATION>\n")
        links = f' PARENT_REF="{parent}"' * bool(parent) + f' PARTICIPANT="{speaker}"' * bool(
            speaker
        )
        # ELAN writes a divided tier in order, but only the links promise that.
        rows = rows[::-1] if kind == "parts" else rows
        parts.append(
            f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="{kind}"{links}>\n{"".join(rows)}</TIER>\n'
        )
    times = "".join(
        f'<TIME_SLOT TIME_SLOT_ID="ts{n}" TIME_VALUE="{t}"/>' for n, t in enumerate(slots, 1)
    )
    kinds = {
        "parts": "Symbolic_Subdivision",
        "one": "Symbolic_Association",
        "within": "Included_In",
    }
    types = "".join(
        f'<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="{k}" CONSTRAINTS="{c}"/>' for k, c in kinds.items()
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<ANNOTATION_DOCUMENT xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" AUTHOR="" '
        'DATE="2020-01-01T00:00:00Z" VERSION="2.8" FORMAT="2.8" '
        'xsi:noNamespaceSchemaLocation="x">\n'
        '<HEADER><MEDIA_DESCRIPTOR MEDIA_URL="a.wav" MIME_TYPE="audio/x-wav"/></HEADER>\n'
        f"<TIME_ORDER>{times}</TIME_ORDER>\n{''.join(parts)}"
        f'<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="top"/>{types}\n</ANNOTATION_DOCUMENT>\n'
    )


def speaker(names, who="A", start=0):
    text, words, morphemes, glosses, tags, translation = (f"{name}@{who}" for name in names.split())
    return [
        (text, "top", "", who, [(start, start + 5, "Evlerde magel.")]),
        (words, "parts", text, who, [["Evlerde", "magel"]]),
        (morphemes, "parts", words, who, [["ev", "-ler", "=de"], ["ma-", "gel"]]),
        (glosses, "one", morphemes, who, [["house"], ["PL"], ["also"], ["NEG"], ["come"]]),
        (tags, "one", words, who, [["n"], ["v"]]),
        (translation, "one", text, who, [["Nor do the houses come."]]),
    ]


EAF = eaf(*speaker("tx word mb ge ps ft"))
TOOLBOX = """\\_sh v3.0  400  Text

\\ref 001
\\tx Evlerde
\\mb ev    -ler =de
\\ge house -PL  =also
\\ps n     -sfx =cl

\\tx magel
\\mb ma-  gel
\\ge NEG- come
\\ps pfx- v
\\ft Nor do the houses
come.
\\zz mine
"""
CLDF = """ID,Language_ID,Translated_Text,Primary_Text,Analyzed_Word,Gloss,Part_Of_Speech
7,xyz,"Nor do the houses come, sir.",Evlerde magel,ev-ler=de\tma-gel,house-PL=also\tNEG-come,n\tv
"""
FILES = {"a.flextext": FLEX, "a.eaf": EAF, "a.txt": TOOLBOX, "a.csv": CLDF}
