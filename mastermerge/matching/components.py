"""Connected components: the neighbourhoods of records, and the works of masters."""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

Node = TypeVar("Node", bound=Hashable)


class Components(Generic[Node]):
    def __init__(self, nodes: Iterable[Node] = ()) -> None:
        self._of: dict[Node, list[Node]] = {node: [node] for node in nodes}

    def of(self, node: Node) -> list[Node]:
        """The node's component. Two connected nodes get the very same list."""
        return self._of.get(node) or self._of.setdefault(node, [node])

    def connect(self, nodes: Iterable[Node]) -> None:
        large = None
        for node in nodes:
            small = self.of(node)
            if large is None:
                large = small
            elif small is not large:
                if len(small) > len(large):
                    small, large = large, small
                large += small
                for moved in small:
                    self._of[moved] = large

    def all(self) -> list[list[Node]]:
        return [component for node, component in self._of.items() if component[0] == node]
