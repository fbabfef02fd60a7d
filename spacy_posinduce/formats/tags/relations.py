"""UD's dependency relations, as of version 2."""

from collections import Counter

UD_RELATIONS = frozenset(
    "acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det discourse "  # noqa: SIM905
    "dislocated expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl orphan "
    "parataxis punct reparandum root vocative xcomp".split()
)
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
