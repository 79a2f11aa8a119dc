import numpy as np
import pytest
from voices import timed

from inritsu.formats.kana_labels import from_kana
from inritsu.synth import hl

_ = np.nan


@pytest.mark.parametrize(
    ("label", "cents", "wanted"),
    [
        ("アイウ'エオ", [0, 300, 900, 200, 500], [(0, None), (2, None)]),  # HH and LL are not checked
        ("アイウ/エオ'ア", [0, 300, 300, 200, 100, 0], [(0, None), (2, None), (3, "other"), (4, None)]),  # figure 3
        ("アイ/ウエ", [0, 300, 400, 500], [(0, None), (1, "boundary"), (2, None)]),
        ("ア'イウ", [0, 40, 0], [(0, "tiny")]),
        ("ア'イウ", [0, 200, -300], [(0, "shifted")]),
        ("ア'イウ", [0, 200, 300], [(0, "other")]),
        ("ア'イ", [0, 200], [(0, "other")]),
        ("ア'イ、ウエ", [0, 200, -300, 0], [(0, "other"), (2, None)]),  # a fall across a pause shows nothing
        ("アイ、ウエ", [0, 300, 400, 500], [(0, None), (2, None)]),
        ("アイ'ウ", [_, 300, 0], [(1, None)]),
        ("アイ'ウ", [_, _, _], []),
    ],
)
def test_changes_of_tone_are_checked_and_errors_sorted(label, cents, wanted):
    utterance = from_kana(label)
    segments = [mora for mora, phone in utterance.segments()]
    log_f0 = np.repeat([_ if mora is None else np.log(200 * 2 ** (cents[mora] / 1200)) for mora in segments], 10)
    log_f0[::5] = _
    found = hl.changes(timed(utterance, [10] * len(segments)), log_f0, 0.005, tiny_cents=50)
    assert [(change.mora, change.error) for change in found] == wanted
    assert [change.cents for change in found] == pytest.approx([cents[i + 1] - cents[i] for i, error in wanted])
    assert hl.count(found)["other"] == [error for i, error in wanted].count("other")
