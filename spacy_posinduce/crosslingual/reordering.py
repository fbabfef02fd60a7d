"""Making support trees look like another language's: its word order, and its function words."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random

from .trees import Node, Tree

# Many languages use affixes in place of these words, or lack them.
_FUNCTION_WORDS = ("ADP", "AUX", "DET", "SCONJ")


@dataclass(frozen=True)
class WordOrder:
    """The chances that dependents come before their heads.

    A dependent of which nothing is known stays on the side that it has.
    """

    before: Mapping[str, float] = field(default_factory=dict)  # by relation
    # By `_contexts`: the arcs seen, and how many of those had the dependent first.
    arcs: Counter[Hashable] = field(default_factory=Counter)
    arcs_before: Counter[Hashable] = field(default_factory=Counter)

    @classmethod
    def from_trees(cls, trees: Iterable[list[Node]]) -> "WordOrder":
        """Count how often each kind of dependent comes before its head in these trees."""
        order = cls()
        for nodes in trees:
            for i, node in enumerate(nodes):
                # Where a mark stands depends on the mark, and not on the language.
                if node.head != i and node.relation != "punct":
                    contexts = _contexts(node, nodes[node.head])
                    order.arcs.update(contexts)
                    order.arcs_before.update(contexts if i < node.head else ())
        return order

    def chance_before(self, nodes: list[Node], i: int) -> float:
        """Return the chance that node `i` comes before its head in this word order."""
        node = nodes[i]
        chance = self.before.get(node.relation, 1.0 if i < node.head else 0.0)
        # Each narrower context is smoothed towards the wider one.
        for context in _contexts(node, nodes[node.head]) if self.arcs else ():
            chance = (self.arcs_before[context] + chance) / (self.arcs[context] + 1)
        return chance


def _contexts(node: Node, head: Node) -> tuple[Hashable, ...]:
    """Return the keys under which an arc is counted, from the most general to the most specific."""
    return node.relation, (node.relation, node.pos), (node.relation, node.pos, head.pos)


def linearise(nodes: list[Node], order: WordOrder, rng: Random) -> list[int]:
    """Draw a projective order for the nodes from `order`, and return their indices in it.

    On each side of a head, the dependents that were nearer to it stay nearer.
    """
    before: list[list[int]] = [[] for _ in nodes]
    after: list[list[int]] = [[] for _ in nodes]
    root, *dependents = sorted(range(len(nodes)), key=lambda i: abs(i - nodes[i].head))
    for i in dependents:
        side = before if rng.random() < order.chance_before(nodes, i) else after
        side[nodes[i].head].append(i)
    places: list[int] = []

    def visit(i: int) -> None:
        for dependent in reversed(before[i]):
            visit(dependent)
        places.append(i)
        for dependent in after[i]:
            visit(dependent)

    visit(root)
    return places


def reorder(tree: Tree, order: WordOrder, rng: Random) -> Tree:
    """Return the tree with its words in a new order, drawn from `order`."""
    return _take(tree, linearise(tree.nodes, order, rng))


class Thinning:
    """Drops function words until they are no commoner than in the user's language."""

    def __init__(self, trees: Sequence[Tree], tags: Counter[str]) -> None:
        """Work out what share of each treebank's function words to keep.

        `tags` counts the parts of speech of the user's tokens.
        """
        totals = Counter(tree.treebank for tree in trees for _ in tree.nodes)
        counts = Counter((tree.treebank, node.pos) for tree in trees for node in tree.nodes)
        self._kept_share = {
            (treebank, pos): (tags[pos] + 1) / tags.total() / (count / totals[treebank])
            for (treebank, pos), count in counts.items()
            if pos in _FUNCTION_WORDS and tags
        }

    def __call__(self, tree: Tree, rng: Random) -> Tree:
        """Return the tree with some function words dropped at random. A head is never dropped."""
        heads = {node.head for node in tree.nodes}
        kept = [
            i
            for i, node in enumerate(tree.nodes)
            if i in heads or rng.random() < self._kept_share.get((tree.treebank, node.pos), 1)
        ]
        return _take(tree, kept)


def _take(tree: Tree, places: list[int]) -> Tree:
    """Return a tree of the nodes at `places`, in that order, with their heads renumbered."""
    new_place = {old: new for new, old in enumerate(places)}
    nodes = [tree.nodes[i]._replace(head=new_place[tree.nodes[i].head]) for i in places]
    return Tree(nodes, tree.treebank)
