"""The recipes on real corpora. Each fails if accuracy falls well below the figures in docs/methods/results.md."""

import json
import shutil

import numpy as np
import pytest
from support import copy_recipe, read_ids, read_tsv, reference_scorer, run

from inritsu.formats.ctm import read_ctm


@pytest.fixture(scope="module")
def jsut(corpora, tmp_path_factory):
    recipe = copy_recipe("jsut", tmp_path_factory.mktemp("egs"))
    run(recipe / "run.sh", "--corpus", corpora / "jsut", "--nj", 1, "--folds", 3)
    return recipe


@pytest.fixture(scope="module")
def timit(corpora, tmp_path_factory):
    recipe = copy_recipe("timit", tmp_path_factory.mktemp("egs"))
    run(recipe / "run.sh", "--corpus", corpora, "--nj", 1, "--sizes", "", "--stop-stage", 0)
    for split in sorted((recipe / "data/splits").glob("all.*"))[1:]:  # one fold will do
        shutil.rmtree(split)
    run(recipe / "run.sh", "--stage", 1, "--nj", 1)
    return recipe


def results(recipe):
    return json.loads((recipe / "exp/results/results.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("row", "mora", "boundary_f", "phrase"),
    [("recipe", 95.3, 0.89, 77), ("joint", 95.3, 0.89, 77), ("BAL-TAL", 92.7, 0.85, 68), ("text", 92.3, 0.87, 72)],
)
def test_jsut_accents(jsut, row, mora, boundary_f, phrase):
    figures = {name: figure["value"] for name, figure in results(jsut)["rows"][row].items()}
    assert (figures["mora"] >= mora, figures["boundary_f"] >= boundary_f, figures["phrase"] >= phrase) == (True,) * 3, (
        figures
    )


def test_jsut_pauses_readings_rises_and_confidence(jsut):
    found = results(jsut)
    assert read_tsv(jsut / "out/failed.tsv") == []
    assert found["rows"].keys() >= found["paper"].keys()
    assert found["rows"]["recipe"]["pause_recall"]["value"] >= 90
    assert found["rows"]["recipe"]["pause_precision"]["value"] >= 90
    assert found["misread"]["recipe"] < found["misread"]["open-jtalk"]
    assert found["questions"]["both"] >= 0.8 * max(found["questions"].values())
    assert found["confidence"]["wrong_in_least_confident_fifth"] >= 0.42 * found["confidence"]["wrong"]
    np.testing.assert_allclose(
        found["confidence"]["confidence_by_fifth"], found["confidence"]["accuracy_by_fifth"], atol=0.15
    )


def test_our_accent_scores_are_the_reference_scorers(jsut, corpora):
    scorer = reference_scorer(corpora, "score_accent.py")
    for row, figures in results(jsut)["rows"].items():
        theirs = scorer(jsut / "exp/results/reference.txt", jsut / f"exp/results/{row}.txt")
        for name in ("nucleus_f", "audible", "mora", "boundary_f", "phrase", "reading"):
            assert figures[name]["value"] == pytest.approx(theirs[name], abs=1e-4 if name.endswith("_f") else 0.0051)


def test_a_corpus_is_labelled_no_worse_than_its_files_alone_and_listening_helps(jsut):
    rows = results(jsut)["rows"]
    for measure in ("nucleus_f", "audible", "mora"):
        corpus, alone, text = (rows[row][measure]["value"] for row in ("recipe", "unadapted", "text"))
        assert corpus >= 0.995 * alone > text


@pytest.mark.parametrize(
    ("row", "within_10", "within_20", "mean"),
    [
        ("none: refined (default)", 74, 88, 9),
        ("all: MMI + network (default)", 78, 91, 8),
        ("all: MMI + SVM", 72, 87, 9.5),
    ],
)
def test_timit_boundaries(timit, row, within_10, within_20, mean):
    figures = results(timit)["rows"][row]
    assert (
        figures["failed"],
        figures["10ms"] >= within_10,
        figures["20ms"] >= within_20,
        figures["mae_ms"] <= mean,
    ) == (0, True, True, True), figures


def test_our_boundary_scores_are_the_reference_scorers(timit, corpora):
    theirs = reference_scorer(corpora, "score_boundaries.py")(
        timit / "data/splits/reference.ctm", timit / "out/phones.ctm"
    )
    assert results(timit)["rows"]["none: refined (default)"] == theirs


def test_trusted_times_come_back_unchanged(timit):
    reference, scored = (
        read_ctm(timit / "data/splits/reference.ctm"),
        (timit / "data/splits/all.1/scored").read_text().split(),
    )
    found = read_ctm(timit / "exp/segmented/all.1/auto/phones.ctm")
    for name in reference.keys() - set(scored):
        np.testing.assert_allclose(
            [p.start for p in found[name][1:]], [p.start for p in reference[name][1:]], atol=1e-6
        )


def test_a_lexicon_with_unknown_words_and_wrong_transcripts(corpora, tmp_path):
    folder, texts = corpora / "timit", {}
    for path in sorted(folder.glob("*/*.wrd")):
        texts[f"{path.parent.name}/{path.stem}"] = [line.split()[2] for line in path.read_text().splitlines()]
    names = [name for name in texts if "/sx" in name][::15]
    texts[names[0]] = texts[names[1]].copy()
    texts[names[1]].insert(3, "greasy")
    texts[names[2]].remove(max(texts[names[2]][1:-1], key=len))
    texts[names[3]][texts[names[3]].index(max(texts[names[3]], key=len))] = (
        "washing" if "washing" in texts[names[3]] else "oily"
    )
    (tmp_path / "text").write_text("".join(f"{name} {' '.join(words)}\n" for name, words in texts.items()))
    lexicon = [line for line in (folder / "timitdic.txt").read_text().splitlines() if not line.startswith("carry ")]
    (tmp_path / "lexicon").write_text("\n".join(lexicon))
    run(
        "inritsu",
        "init",
        tmp_path / "r",
        "--audio",
        folder,
        "--text",
        tmp_path / "text",
        "--lexicon",
        tmp_path / "lexicon",
    )
    run(tmp_path / "r/run.sh", "--nj", 1)
    out = tmp_path / "r/out"
    assert read_tsv(out / "unknown_words.tsv")[0] == {
        "word": "carry",
        "count": str(sum(w.count("carry") for w in texts.values())),
    }
    top = [row["id"] for row in read_tsv(out / "review.tsv")[:12]]
    assert all(any(found.endswith(name.split("/")[1]) for found in top) for name in names[:4]), (names, top)
    words, errors = read_ctm(out / "words.ctm"), []
    for path in folder.glob("*/sa2.wrd"):
        starts = [int(line.split()[0]) / 16000 for line in path.read_text().splitlines()]
        errors += [
            abs(word.start - start) for word, start in zip(words[f"{path.parent.name}_sa2"], starts, strict=True)
        ]
    assert np.median(errors) < 0.02
    assert len(read_ids(out / "durations.txt")) == len(texts)
