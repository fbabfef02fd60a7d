"""UniMorph's tags (`N;NOM;PL`) as UD features."""

import re
from collections import Counter

from . import notation


def _same_name(feature: str, tags: str) -> dict[str, str]:
    return {tag: f"{feature}={tag.title()}" for tag in tags.split()}


def _renamed(feature: str, pairs: str) -> dict[str, str]:
    return {tag: f"{feature}={value}" for tag, value in (p.split(":") for p in pairs.split())}


TAGS = {
    **_renamed("POS", "N:NOUN PROPN:PROPN ADJ:ADJ PRO:PRON ART:DET DET:DET V:VERB ADV:ADV"),
    **_renamed("POS", "AUX:AUX ADP:ADP COMP:SCONJ CONJ:CCONJ NUM:NUM PART:PART INTJ:INTJ"),
    "V.PTCP": "POS=VERB|VerbForm=Part",
    "V.CVB": "POS=VERB|VerbForm=Conv",
    "V.MSDR": "POS=VERB|VerbForm=Vnoun",
    "V.NFIN": "POS=VERB|VerbForm=Inf",
    **_renamed("VerbForm", "FIN:Fin NFIN:Inf"),
    **_renamed("Number", "SG:Sing PL:Plur DU:Dual TRI:Tri PAUC:Pauc"),
    **_same_name("Case", "NOM ACC ERG ABS DAT GEN INS COM VOC ABL ALL ESS BEN LOC"),
    **_renamed("Case", "PRT:Par TRANS:Tra PRIV:Abe TERM:Ter IN+ESS:Ine IN+ALL:Ill IN+ABL:Ela"),
    **_renamed("Case", "AT+ESS:Ade AT+ALL:All AT+ABL:Abl ON+ESS:Sup ON+ALL:Sub ON+ABL:Del"),
    **_same_name("Gender", "MASC FEM NEUT"),
    "MASC+FEM": "Gender=Com",
    **_renamed("Animacy", "ANIM:Anim INAN:Inan HUM:Hum NHUM:Nhum"),
    **_renamed("Definite", "DEF:Def INDF:Ind NDEF:Ind"),
    **_renamed("Degree", "CMPR:Cmp SPRL:Sup EQT:Equ"),
    **_same_name("Person", "0 1 2 3 4"),
    **_renamed("Tense", "PRS:Pres PST:Past FUT:Fut"),
    **_renamed("Aspect", "IPFV:Imp PFV:Perf PRF:Perf PROG:Prog HAB:Hab ITER:Iter PROSP:Prosp"),
    **_renamed("Mood", "IND:Ind IMP:Imp COND:Cnd SBJV:Sub POT:Pot OPT:Opt IRR:Irr"),
    **_same_name("Voice", "ACT PASS MID ANTIP"),
    "CAUS": "Voice=Cau",
    **_same_name("Polarity", "POS NEG"),
    **_renamed("Polite", "INFM:Infm FORM:Form POL:Form ELEV:Elev HUMB:Humb"),
    **_same_name("Evident", "FH NFH"),
    **_renamed("Clusivity", "INCL:In EXCL:Ex"),
}


def is_unimorph_tags(cell: str) -> bool:
    tags = cell.split(";")
    return "=" not in cell and any(TAGS.get(tag, "").startswith("POS=") for tag in tags)


def to_notation(cell: str, unmapped: Counter[str]) -> str:
    """Map one bundle of tags, counting in `unmapped` those that UD has no feature for."""
    parts = []
    for tag in filter(None, map(str.strip, cell.split(";"))):
        choices = [tag] if tag in TAGS else re.split("[/+]", tag)
        if all(choice in TAGS for choice in choices):
            parts += [TAGS[choice] for choice in choices]
        else:
            unmapped[tag] += 1
    return notation.standard("|".join(parts))
