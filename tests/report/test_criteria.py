import numpy as np
import pytest
from scipy.stats import bootstrap

from inritsu.formats.kana_labels import from_kana
from inritsu.intervals import figure, resampled
from inritsu.report.criteria import ModelOutcome, histograms, summarise


def row(cents, tiny=1, other=0):
    return {
        "squares": 10 * cents**2,
        "frames": 10,
        "checked": 10,
        "boundary": 0,
        "tiny": tiny,
        "shifted": 0,
        "other": other,
    }


def test_intervals_are_scipys():
    values = np.random.default_rng(0).exponential(size=80)
    found = figure(resampled(values, 0) / 80)
    wanted = bootstrap([values], np.mean, method="percentile", rng=0).confidence_interval
    assert found.value == pytest.approx(values.mean(), abs=1e-3)
    assert (found.low, found.high) == pytest.approx(tuple(wanted), abs=0.03)  # both are random draws


def test_folds_are_joined_then_subsets_and_speakers_count_equally():
    folds = {"a": [{"a1": 100}, {"a2": 700}], "b": [{"b1": 200}]}  # the first speaker's RMS is 500
    outcomes = [
        ModelOutcome(speaker, name, level, subset, 2**level, 50, 20 * (name == "type0"), {name: scores})
        for speaker in folds
        for fold in folds[speaker]
        for name, worse in (("labelled", 0), ("type0", 1), ("two-stage", 0))
        for level in range(4)
        for subset in range(8 >> level)
        for scores in [{key: row(cents * (1 + subset), other=2 * worse) for key, cents in fold.items()}]
    ]
    summary = summarise(outcomes, {"a": {"a1": row(0, 3), "a2": row(0, 1)}, "b": {"b1": row(0, 0)}})
    assert summary.sentences == [1, 2, 4, 8]
    assert [point.value for point in summary.figures["labelled"]["f0"]] == [350 * 4.5, 350 * 2.5, 350 * 1.5, 350]
    assert summary.figures["labelled"]["f0"][-1][1:] == (150, 450)
    assert summary.differences["type0"]["f0"][-1] == (0, 0, 0)  # the same sentences are drawn for both
    assert [summary.figures["type0"][name][-1].value for name in ("hl", "hl_harmful")] == [30, 20]
    assert (summary.natural["hl"].value, summary.natural["hl_harmful"].value) == (10, 0)
    assert summary.leaves["b"]["type0"] == {"leaves": 50, "mixed": 20, "percent": 40}


def test_histograms_spread_flat_phrases_over_their_lengths():
    found = histograms([{"labelled": from_kana("アイウ/ア'イ/アイウ'エ/アイウエオアイウエオアイ")}])
    assert found == {"labelled": [2, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0], "mora": [0, 1, 0, 2, 0, 0, 0, 0, 0, 0, 1]}
