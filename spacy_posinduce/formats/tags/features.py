"""UD's universal features. A language may add to them, so they serve only to spot typos."""

_VALUES = {
    "Abbr": "Yes",
    "Animacy": "Anim Hum Inan Nhum",
    "Aspect": "Hab Imp Iter Perf Prog Prosp",
    "Case": "Abe Abl Abs Acc Add Ade All Ben Cau Cmp Cns Com Dat Del Dis Ela Equ Erg Ess Gen Ill "
    "Ine Ins Lat Loc Nom Par Per Sbe Sbl Spl Sub Sup Tem Ter Tra Voc",
    "Clusivity": "Ex In",
    "Definite": "Com Cons Def Ind Spec",
    "Degree": "Abs Aug Cmp Dim Equ Pos Sup",
    "Evident": "Fh Nfh",
    "Foreign": "Yes",
    "Gender": "Com Fem Masc Neut",
    "Mood": "Adm Cnd Des Imp Ind Int Irr Jus Nec Opt Pot Prp Qot Sub",
    "NounClass": " ".join(f"Bantu{number}" for number in range(1, 24)),
    "Number": "Coll Count Dual Grpa Grpl Inv Pauc Plur Ptan Sing Tri",
    "NumType": "Card Dist Frac Mult Ord Range Sets",
    "Person": "0 1 2 3 4",
    "Polarity": "Neg Pos",
    "Polite": "Elev Form Humb Infm",
    "Poss": "Yes",
    "PronType": "Art Dem Emp Exc Ind Int Neg Prs Rcp Rel Tot",
    "Reflex": "Yes",
    "Tense": "Fut Imp Past Pqp Pres",
    "Typo": "Yes",
    "VerbForm": "Conv Fin Gdv Ger Inf Part Sup Vnoun",
    "Voice": "Act Antip Bfoc Cau Dir Inv Lfoc Mid Pass Rcp",
}
# Each is looked up by its spelling in lower case.
FEATURES = {name.lower(): name for name in _VALUES}
VALUES = {name: {v.lower(): v for v in values.split()} for name, values in _VALUES.items()}


# What the treebanks of several languages add. None of it is a slip, however like the above it is.
_COMMON_ADDITIONS = {
    "AdpType": "Circ Comprep Post Prep Voc",
    "AdvType": "Cau Deg Loc Man Mod Tim",
    "Aspect": "Aor Dur Freq Inch Pro Res",
    "Case": "Obl Prl Pro Rel",
    "Clitic": "Yes",
    "ConjType": "Comp Oper",
    "Connegative": "Yes",
    "Deixis": "Abv Bel Even Med Nvis Prox Remt",
    "ExtPos": "ADJ ADP ADV AUX CCONJ DET INTJ NOUN PRON PROPN SCONJ VERB",
    "Hyph": "Yes",
    "Mood": "Cnc Ptc Sbr",
    "NameType": "Com Geo Giv Nat Oth Pat Pro Prs Sur",
    "NounType": "Clf",
    "NumForm": "Combi Digit Roman Word",
    "PartType": "Emp Inf Int Mod Neg Res Vbp",
    "Polite": "Inf",
    "PunctSide": "Fin Ini",
    "PunctType": "Brck Colo Comm Dash Elip Excl Peri Qest Quot Semi Slsh",
    "Style": "Arch Coll Expr Form Rare Slng Vrnc Vulg",
    "Subcat": "Ditr Indir Intr Tran",
    "Tense": "Aor",
    "Variant": "Long Short",
    "VerbType": "Aux Cop Light Mod Quasi",
}
KNOWN_VALUES = {
    name: frozenset(f"{_VALUES.get(name, '')} {_COMMON_ADDITIONS.get(name, '')}".split())
    for name in _VALUES | _COMMON_ADDITIONS
}
# As in Number[psor], for a word that agrees with more than one thing.
LAYERS = frozenset(["abs", "dat", "erg", "obj", "psed", "psor", "subj"])
