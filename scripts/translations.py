"""Bring the files in i18n up to date with the labels and help, for Qt Linguist to fill in.

Translations of texts that are gone are dropped, and new texts are marked as unfinished.
"""

from __future__ import annotations

import ast
from pathlib import Path
from typing import Any
from unittest import mock
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
LANGUAGES = ("de", "fr", "it")


class _Recorder(dict):
    def get(self, text: str, default: str) -> str:
        return self.setdefault(text, default)


def english_texts(provider: Any) -> list[str]:
    """What the algorithms ask `tr` for, since most labels reach it through helpers."""
    from terrafit.processing_provider import translation

    asked = _Recorder()
    with mock.patch.object(translation, "_catalogue", lambda: asked):
        for algorithm in (each for group in provider.by_group() for each in group):
            algorithm.group(), algorithm.displayName(), algorithm.tags()
            algorithm.shortHelpString(), algorithm.create()
    for folder in ("algorithms", "processing_provider", "ui"):
        for path in sorted((ROOT / folder).rglob("*.py")):
            asked.update(dict.fromkeys(_literals(path)))
    return [text for text in asked if text]


def _literals(path: Path) -> list[str]:
    return [
        node.args[0].value
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr"
        if isinstance(node.args[0], ast.Constant)
    ]


def refresh(path: Path, language: str, texts: list[str]) -> int:
    """Returns the number of texts that still need a translation."""
    older = ElementTree.parse(path).iter("message") if path.exists() else ()
    kept = {message.findtext("source"): message for message in older}
    root = ElementTree.Element("TS", version="2.1", language=language, sourcelanguage="en")
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "terrafit"
    context.extend(kept[text] if text in kept else _unfinished(text) for text in texts)
    ElementTree.indent(root, "")
    body = ElementTree.tostring(root, "unicode")
    path.write_text(f'<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n{body}\n', "utf-8")
    return len(context.findall("message/translation[@type]"))


def _unfinished(text: str) -> ElementTree.Element:
    message = ElementTree.Element("message")
    ElementTree.SubElement(message, "source").text = text
    ElementTree.SubElement(message, "translation", type="unfinished")
    return message


if __name__ == "__main__":
    import headless

    with headless.provider() as loaded:
        english = english_texts(loaded)
    for code in LANGUAGES:
        file = ROOT / "i18n" / f"terrafit_{code}.ts"
        print(f"{file}: {refresh(file, code, english)} of {len(english)} texts are unfinished")
