"""The plugin's menu: every algorithm, by job, and the example models."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.PyQt.QtWidgets import QMenu

from .examples import example_models


def build_menu(provider: Any, parent: Any, tr: Callable[[str], str] = str) -> QMenu:
    menu = QMenu(provider.name(), parent)
    menu.setIcon(provider.icon())
    for algorithms in provider.by_group():
        group = menu.addMenu(algorithms[0].icon(), algorithms[0].group())
        for algorithm in algorithms:
            action = group.addAction(algorithm.icon(), f"{algorithm.displayName()}…")
            action.triggered.connect(partial(_open_dialog, algorithm.id()))
    menu.addSeparator()
    examples = menu.addMenu(tr("Example models"))
    examples.aboutToShow.connect(partial(_list_examples, examples, tr))  # not while QGIS starts
    return menu


def _list_examples(menu: QMenu, tr: Callable[[str], str]) -> None:
    if not menu.isEmpty():
        return
    for model in example_models().values():
        choices = menu.addMenu(model.icon(), model.displayName())
        choices.addAction(tr("Run…")).triggered.connect(partial(_open_dialog, model))
        edit = choices.addAction(tr("Open a copy in the model designer…"))
        edit.triggered.connect(partial(_open_designer, model))


def _open_dialog(algorithm: Any, _checked: bool = False) -> None:
    import processing

    processing.execAlgorithmDialog(algorithm)


def _open_designer(model: Any, _checked: bool = False) -> None:
    from processing.modeler.ModelerDialog import ModelerDialog

    ModelerDialog.create(model).show()
