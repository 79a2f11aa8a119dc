import shutil

import pytest
from support import ROOT, read_ids, run

SENTENCES = 16


@pytest.fixture(scope="session")
def spoken(tmp_path_factory):
    """A small synthetic corpus: wav/, list.txt, and in jobs/spoken.1.txt what was said."""
    folder = tmp_path_factory.mktemp("spoken")
    lines = [f"{name} {text}\n" for name, text in read_ids(ROOT / "egs/demo/sentences.txt").items()][:SENTENCES]
    (folder / "list.txt").write_text("".join(lines), encoding="utf-8")
    run(ROOT / "local/demo/make_demo_corpus.py", folder / "list.txt", folder)
    return folder


@pytest.fixture(scope="session")
def labelled(spoken, tmp_path_factory):
    """A recipe that has run on that corpus. Tests that change anything take a copy."""
    recipe = tmp_path_factory.mktemp("labelled") / "recipe"
    run("inritsu", "init", recipe, "--audio", spoken / "wav", "--text", spoken / "list.txt", "--lang", "ja")
    run(recipe / "run.sh", "--nj", 1)
    return recipe


@pytest.fixture
def recipe(labelled, tmp_path):
    return shutil.copytree(labelled, tmp_path / "recipe", symlinks=True)
