"""Imports point only downward, as docs/architecture.md says, and the examples in docstrings hold."""

import ast
import doctest
import importlib
from collections import Counter

import pytest
from support import ROOT

LAYERS = [
    {"errors", "arrays", "compiled", "descent", "folds", "intervals", "parallel", "utterance", "kaldi", "storage"},
    {"hmm", "signal", "text", "formats"},
    {"align", "accent", "prosody", "synth"},
    {"cli", "commands", "bookkeeping", "recipe", "report", "simulation", "training", "api"},
]
LEVEL = {package: level for level, layer in enumerate(LAYERS) for package in layer}
SOURCES = sorted(path for path in (ROOT / "src" / "inritsu").rglob("*.py") if path.name != "__init__.py")


def parts(path):
    return path.relative_to(ROOT / "src").with_suffix("").parts


def test_imports_point_downward_and_models_do_not_meet():
    wrong = []
    for path in SOURCES:
        own = parts(path)[1]
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("inritsu."):
                other = node.module.split(".")[1]
                if LEVEL[other] > LEVEL[own] or (LEVEL[other] == LEVEL[own] == 2 and other != own):
                    wrong.append((path.name, node.module))
    assert wrong == []


@pytest.mark.parametrize("path", [p for p in SOURCES if ">>>" in p.read_text(encoding="utf-8")], ids=lambda p: p.name)
def test_docstring_examples(path):
    assert doctest.testmod(importlib.import_module(".".join(parts(path)))).failed == 0


def test_a_class_name_has_one_meaning():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in SOURCES)
    names = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
