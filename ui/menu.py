"""The plugin's menu: every algorithm, by job."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.PyQt.QtWidgets import QMenu


def build_menu(provider: Any, parent: Any) -> QMenu:
    menu = QMenu(provider.name(), parent)
    menu.setIcon(provider.icon())
    submenus: dict[str, QMenu] = {}
    for algorithm in sorted(provider.algorithms(), key=lambda a: (a.group(), a.displayName())):
        if algorithm.group() not in submenus:
            submenus[algorithm.group()] = menu.addMenu(algorithm.group())
        action = submenus[algorithm.group()].addAction(f"{algorithm.displayName()}…")
        action.triggered.connect(partial(_open_dialog, algorithm.id()))
    return menu


def _open_dialog(algorithm_id: str, _checked: bool = False) -> None:
    import processing

    processing.execAlgorithmDialog(algorithm_id)
