"""Imports point only downward, as docs/architecture.md says, and the examples in docstrings hold."""

import ast
import doctest
import graphlib
import importlib
import importlib.util
import re
import sys

import pytest
from support import ROOT, run

BASE = {
    "errors",
    "arrays",
    "compiled",
    "descent",
    "folds",
    "intervals",
    "onnx_session",
    "findings",
    "interrupts",
    "record",
    "parallel",
    "sequences",
    "threads",
    "utterance",
    "kaldi",
    "storage",
}
PARTS = {"hmm", "signal", "text", "formats"}
MODELS = {"align", "asr", "accent", "tones", "prosody", "synth"}
FRONT = [
    "languages", "workspace", "corrections", "corpus", "measures", "exports", "review", "stages",
    "modelling", "report", "editor", "api", "commands", "cli",
]  # fmt: skip
LAYERS = [BASE, PARTS, MODELS, *({package} for package in FRONT), {"__init__"}]
LEVEL = {package: level for level, layer in enumerate(LAYERS) for package in layer}
SOURCES = sorted((ROOT / "src" / "inritsu").rglob("*.py"))


def parts(path):
    return path.relative_to(ROOT / "src").with_suffix("").parts


def imported(source, package):
    """The packages of inritsu that a module in `package` imports, in whatever form. Its top is "__init__"."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Constant) and re.fullmatch(r"inritsu(\.\w+){2,}", str(node.value)):
            names.append(node.value)  # for import_module
    ours = (f"{name}.".split(".")[1] for name in names if name.split(".")[0] == "inritsu")
    return {name if name in LEVEL else "__init__" for name in ours}


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("import inritsu.cli as c", "cli"),
        ("from inritsu import api", "api"),
        ("from inritsu import label", "__init__"),
        ("import inritsu", "__init__"),
        ("def f():\n from ..report import page", "report"),
        ("import_module('inritsu.review.page')", "review"),
    ],
)
def test_every_form_of_import_is_seen(source, found):
    assert imported(source, "inritsu.align") == {found}


def test_imports_point_downward_and_models_do_not_meet():
    wrong = []
    for path in SOURCES:
        own = parts(path)[1]
        for other in imported(path.read_text(encoding="utf-8"), ".".join(parts(path)[:-1])) - {own}:
            if LEVEL[other] > LEVEL[own] or {own, other} <= MODELS:
                wrong.append((str(path), other))
    assert wrong == []


def test_only_a_language_knows_its_code_and_only_an_aligner_its_kind():
    asks = re.compile(r"""[=!]= "?(language )?(ja|es|en|zh)\b|isinstance\(.*(Aligner|GmmHmm|AcousticModel)""")
    programs = [*SOURCES, *(ROOT / "steps").rglob("*.py"), *(ROOT / "steps").rglob("*.sh")]
    others = [path for path in programs if path.name != "aligners.py" and not {"languages"} & {*path.parts}]
    assert [str(path) for path in others if asks.search(path.read_text(encoding="utf-8"))] == []


@pytest.mark.parametrize("path", [p for p in SOURCES if ">>>" in p.read_text(encoding="utf-8")], ids=lambda p: p.name)
def test_docstring_examples(path):
    assert doctest.testmod(importlib.import_module(".".join(parts(path)))).failed == 0


def test_no_modules_import_each_other_in_a_circle():
    paths = {".".join(parts(path)).removesuffix(".__init__"): path for path in SOURCES}
    graph = {}
    for module, path in paths.items():
        imports = (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom))
        names = (f"{node.module}.{alias.name}" for node in imports for alias in node.names)
        graph[module] = {name if name in paths else name.rpartition(".")[0] for name in names} - {module}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) > len(SOURCES)


def test_one_module_spells_a_recipes_paths_and_one_aligns_sequences():
    def holding(pattern):
        return {path.name for path in SOURCES if re.search(pattern, path.read_text(encoding="utf-8"))}

    assert holding(r'''/ "(exp|data)\b|Path\("(exp|data|out)/|_RecipePath\("''') == {"paths.py"}
    assert holding("SequenceMatcher") == {"sequences.py"}


def test_a_run_with_nothing_to_do_imports_nothing_slow():
    modules = "inritsu.stages.runs, inritsu.corrections.resolution, inritsu.corpus.unmatched"
    loaded = run(sys.executable, "-c", f"import sys, {modules}; print(*sys.modules)").stdout.split()
    assert {"numba", "onnxruntime", "pyopenjtalk", "scipy", "sklearn", "matplotlib"}.isdisjoint(loaded)
