"""The order of one run's layers on the map, which QGIS would leave to their files' names."""

from __future__ import annotations

from typing import Any


class Stack:
    """Vector layers lie above rasters, and otherwise the first output lies on top."""

    def __init__(self) -> None:
        self._ranks: dict[str, tuple[bool, int]] = {}
        self._outputs: set[str] = set()

    def add(self, layer: Any, position: int) -> None:
        """Another layer of the same source, such as a hillshade, stays just above this one."""
        self._ranks[layer.source()] = not hasattr(layer, "fields"), position
        self._outputs.add(layer.id())
        project = layer.project()
        own = None if project is None else project.layerTreeRoot().findLayer(layer.id())
        if own is None:
            return
        group = own.parent()
        nodes = [node for node in group.children() if _source(node) in self._ranks]
        ordered = sorted(nodes, key=self._rank)
        if ordered != nodes:
            # A node cannot move. Its copy comes first, or QGIS would drop the layer.
            top = group.children().index(nodes[0])
            group.insertChildNodes(top, [node.clone() for node in ordered])
            for node in nodes:
                group.removeChildNode(node)

    def _rank(self, node: Any) -> tuple[bool, int, bool]:
        return (*self._ranks[_source(node)], node.layerId() in self._outputs)


def _source(node: Any) -> str:
    layer = node.layer() if hasattr(node, "layer") else None
    return "" if layer is None else str(layer.source())
