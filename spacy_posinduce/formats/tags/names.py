"""The built-in names of tags, in lower case, each with its attributes.

`COMMON` has school grammar, dictionary abbreviations and the Leipzig glosses. The others hold what
one source adds or means differently: `pst` is a past tense, but to Apertium a positive degree.
"""

import unicodedata

Names = dict[str, str]


def key_of(tag: str) -> str:
    """Return the spelling by which a tag is looked up: NFKC, in lower case."""
    return unicodedata.normalize("NFKC", tag).lower()


def _names(feature: str, **values: str) -> Names:
    """Map each name to `feature=Value`. A keyword is a value, and its string lists the names.

    `_` in a name stands for a space, and a leading `_` lets a digit be a keyword.
    """
    return {
        name.replace("_", " "): f"{feature}={value.lstrip('_')}"
        for value, names in values.items()
        for name in names.split()
    }


def _ignored(names: str) -> Names:
    """Map each of these names to no attribute, so that it is known and sets nothing."""
    return dict.fromkeys(names.split(), "")


COMMON = {
    **_names(
        "POS",
        NOUN="n noun nouns subst substantive common_noun",
        PROPN="propn prop name proper_noun proper_name",
        VERB="v vb vt vi vtr v.t. v.i. v.t v.i verb verbs",
        AUX="aux auxiliary auxiliary_verb modal modal_verb cop copula copula_verb",
        ADJ="a adj adjective adjectives",
        ADV="adv adverb adverbs",
        PRON="pro pron pronoun pronouns",
        DET="det determiner art article quantifier",
        ADP="adp adposition prep preposition postp postposition",
        NUM="num numeral number cardinal cardinal_numeral",
        CCONJ="cconj conj conjunction coordinating_conjunction coordinating_connective",
        SCONJ="sconj comp complementizer subordinator subordinating_conjunction "
        "subordinating_connective",
        PART="part prt ptcl particle",
        INTJ="intj interj interjection",
        PUNCT="punct punc punctuation . ,",
        SYM="sym symbol",
        X="x other",
    ),
    **_names("Number", Sing="sg sing singular", Plur="pl plur plural", Dual="du dual"),
    **_names("Number", Tri="tri trial", Pauc="pauc paucal"),
    **_names("Person", _0="0", _1="1 first-person", _2="2 second-person", _3="3 third-person"),
    **_names("Person", _4="4"),
    **_names("Gender", Masc="m masc masculine", Fem="f fem feminine", Neut="nt neut neuter"),
    **_names("Gender", Com="common-gender"),
    **_names("Animacy", Anim="anim animate", Inan="inan inanimate", Hum="hum human", Nhum="nhum"),
    **_names(
        "Case",
        Nom="nom nominative",
        Acc="acc accusative",
        Gen="gen genitive",
        Dat="dat dative",
        Erg="erg ergative",
        Abs="abs absolutive",
        Voc="voc vocative",
        Loc="loc locative",
        Ins="ins inst instr instrumental instructive",
        Com="com comitative",
        Ben="ben benefactive",
        Par="par partitive",
        Ess="ess essive",
        Tra="tra translative",
        Abe="abe abessive",
        Ine="ine inessive",
        Ill="ill illative",
        Ela="ela elative",
        Ade="ade adessive",
        All="all allative",
        Abl="abl ablative",
        Sup="superessive",
        Sub="sublative",
        Del="delative",
        Ter="term terminative",
        Cau="causal-final",
    ),
    **_names("Definite", Def="def definite", Ind="indf indef ndef indefinite"),
    **_names("Degree", Pos="positive", Cmp="cmpr comparative", Sup="sprl superl superlative"),
    **_names("Tense", Pres="prs pres present", Past="pst past pret preterite", Fut="fut future"),
    **_names("Tense", Imp="imperfect", Pqp="pluperfect"),
    **_names("Aspect", Imp="ipfv imperfective", Perf="pfv prf perf perfective perfect"),
    **_names("Aspect", Prog="prog progressive", Hab="hab habitual", Iter="iter", Prosp="prosp"),
    **_names("Mood", Ind="ind indicative", Imp="imp imperative", Cnd="cond conditional"),
    **_names("Mood", Sub="sbjv subjunctive", Pot="pot potential", Opt="opt optative"),
    **_names("Mood", Irr="irr irrealis", Prp="purp", Qot="quot", Adm="adm", Nec="nec"),
    **_names("VerbForm", Fin="fin finite", Inf="inf nfin infinitive", Part="ptcp participle"),
    **_names("VerbForm", Conv="cvb converb", Ger="ger gerund", Sup="supine"),
    **_names("Voice", Act="act active", Pass="pass passive", Mid="mid middle", Antip="antip"),
    **_names("Voice", Cau="caus causative", Rcp="recp reciprocal"),
    **_names("Polarity", Neg="neg negative", Pos="affirmative"),
    **_names("PronType", Dem="dem demonstrative", Rel="rel relative", Prs="pers personal"),
    **_names("PronType", Int="interr interrogative"),
    **_names("Clusivity", In="incl inclusive", Ex="excl exclusive"),
    **_names("NumType", Ord="ord ordinal"),
    **_names("Poss", Yes="poss possessive"),
    **_names("Reflex", Yes="refl reflexive"),
    **_names("Abbr", Yes="abbr"),
    **{f"bantu{number}": f"NounClass=Bantu{number}" for number in range(1, 24)},
    # UD has no universal feature for valency.
    **_ignored("tr intr transitive intransitive ditransitive"),
}

# What field linguists add, in the categories of FLEx and Toolbox and in their glosses.
FIELD = {
    **_names("POS", PROPN="nprop n.prop npr", INTJ="inj"),
    **_names("POS", VERB="vintr vitr vd vst vstat", ADP="post postpos", PART="ptc"),
    **_names("POS", PRON="pro-form proform", CCONJ="conn coordconn", SCONJ="subordconn"),
    **_names("POS", DET="quant", NUM="cardnum numr"),
    **_names("Case", Lat="lat", Per="perl", Equ="equ", Ine="iness"),
    **_names("Mood", Des="des desid", Int="q", Jus="juss"),
    **_names("Degree", Dim="dim", Aug="aug"),
    **_names("VerbForm", Vnoun="nmlz"),
    "dem": "POS=DET|PronType=Dem",
    "demonstrative": "POS=DET|PronType=Dem",
}

UNIMORPH = {
    "v.ptcp": "POS=VERB|VerbForm=Part",
    "v.cvb": "POS=VERB|VerbForm=Conv",
    "v.msdr": "POS=VERB|VerbForm=Vnoun",
    "v.nfin": "POS=VERB|VerbForm=Inf",
    **_names("Case", Loc="ess", Ess="frml", Par="prt", Tra="trans", Abe="priv", Cau="prp"),
    **_names("Case", Cmp="compv", Equ="eqtv", Dis="dist"),
    **_names("Case", Ine="in+ess", Ill="in+all", Ela="in+abl", Ade="at+ess", All="at+all"),
    **_names("Case", Abl="at+abl", Sup="on+ess", Sub="on+all", Del="on+abl"),
    **_names("Gender", Com="masc+fem"),
    **_names("Number", Grpa="grpa gpauc", Grpl="grpl", Inv="invn"),
    **_names("Definite", Spec="spec", Cons="pssd"),
    **_names("Degree", Equ="eqt", Sup="rl", Abs="ab"),
    **_names("Tense", Pqp="pst+prf"),
    **_names("Aspect", Prosp="prsp"),
    **_names("Mood", Sub="subj"),
    **_names("Voice", Dir="dir", Inv="inv"),
    **_names("Polarity", Pos="pos"),
    **_names("Polite", Infm="infm", Form="form pol", Elev="elev", Humb="humb"),
    **_names("Evident", Fh="fh", Nfh="nfh"),
    **_names("Reflex", Yes="rflx"),
}

APERTIUM = {
    **_names("POS", PROPN="np", VERB="vblex", AUX="vbser vbhaver vbmod vbdo vaux", PRON="prn"),
    **_names("POS", ADP="pr post", CCONJ="cnjcoo", SCONJ="cnjsub cnjadv", INTJ="ij"),
    **_names("POS", ADV="preadv", DET="predet", PUNCT="sent cm lpar rpar guio lquot rquot apos"),
    **_names("Person", _1="p1", _2="p2", _3="p3"),
    **_names("Gender", Com="ut"),
    **_names("Definite", Ind="ind"),
    **_names("Degree", Pos="pst", Cmp="comp", Sup="sup"),
    **_names("VerbForm", Sup="supn"),
    **_names("Voice", Act="actv", Pass="pasv"),
    **_names("Mood", Cnd="cni"),
    **_names("PronType", Int="itg", Art="art"),
    **_names("Poss", Yes="pos"),
    **_names("Reflex", Yes="ref"),
    "pri": "Mood=Ind|Tense=Pres",
    "prs": "Mood=Sub|Tense=Pres",
    "pii": "Mood=Ind|Tense=Imp",
    "pis": "Mood=Sub|Tense=Imp",
    "ifi": "Mood=Ind|Tense=Past",
    "fti": "Mood=Ind|Tense=Fut",
    "pp": "Tense=Past|VerbForm=Part",
    "pprs": "Tense=Pres|VerbForm=Part",
    # After a first tag, some mean another thing.
    "np loc": "",
    "prn ind": "PronType=Ind",
    "rel rel": "POS=PRON|PronType=Rel",
    "rel adv": "POS=ADV",
    # Values left open, valency, kinds of name, and what may end a compound.
    **_ignored("mf mfn un sp tv iv sint clb ant cog top org al compound-r"),
}

# The tags of GiellaLT, which most analysers that write `+N+Sg` follow.
GIELLA = {
    **_names("POS", ADP="pr po", CCONJ="cc", SCONJ="cs", PART="pcle", PUNCT="clb"),
    **_names("Degree", Cmp="comp"),
    **_names("Tense", Past="prt"),
    **_names("Mood", Imp="imprt"),
    "pron indef": "PronType=Ind",
    "prfprc": "Tense=Past|VerbForm=Part",
    "prsprc": "Tense=Pres|VerbForm=Part",
    **_ignored("tv iv"),
}
