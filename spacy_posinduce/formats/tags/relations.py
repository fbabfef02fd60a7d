"""UD's dependency relations, as of version 2."""

from collections import Counter

UD_RELATIONS = frozenset(
    "acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det discourse "  # noqa: SIM905
    "dislocated expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl orphan "
    "parataxis punct reparandum root vocative xcomp".split()
)
# Subtypes that several languages use. Any language may add its own.
COMMON_SUBTYPES = frozenset(
    "agent appos arg att attr aux caus cleft cmp comp conj cop desc emph foreign gobj gov "  # noqa: SIM905
    "gsubj impers lmod lvc mod name neg nn npmod numgov nummod obj obl outer pass poss preconj "
    "pred predet prt pv redup relcl subj svc tmod unmarked".split()
)
# Other names for relations: version 1's, and those of school grammar.
OTHER_NAMES = {
    **{"dobj": "obj", "mwe": "fixed", "name": "flat", "neg": "advmod", "poss": "nmod:poss"},
    **{"nsubjpass": "nsubj:pass", "csubjpass": "csubj:pass", "auxpass": "aux:pass"},
    **{"relcl": "acl:relcl", "subj": "nsubj", "subject": "nsubj", "num": "nummod"},
}
# Fewer arcs than this with other names are typos, or a relation that the language adds.
_OWN_SCHEME_SHARE = 0.03


def universal(relation: str) -> str:
    """Return a relation in lower case without its subtype: `nmod` for `nmod:poss`."""
    return relation.partition(":")[0].lower()


def foreign_relations(counts: Counter[str]) -> list[str]:
    """Return the relations outside UD, commonest first, or [] if they are under 3% of the arcs."""
    foreign = [name for name, _ in counts.most_common() if universal(name) not in UD_RELATIONS]
    is_own = sum(counts[name] for name in foreign) > _OWN_SCHEME_SHARE * counts.total()
    return foreign if is_own else []
