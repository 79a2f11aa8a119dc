"""The synthetic F0 that the acoustic model is trained on. None of this needs PyTorch."""

from random import Random

import numpy as np
import pytest
from made_up_speech import spoken
from support import label

from inritsu.accent.acoustic.inputs import Timing, part_means
from inritsu.accent.acoustic.model import shipped_acoustic_model
from inritsu_lab.training import accent_examples, contours

LABEL = label("^ n a [ m a ] m o n o g a # n a [ m a m o ] n o g a _ a ] m e $")
TIMED = spoken(LABEL).utterance.with_phrases(LABEL.phrases)


def test_the_mean_contour_rises_falls_steps_down_and_resets():
    rng, timing = Random(0), Timing.of(TIMED)
    drawn = [contours.intonation(timing, TIMED.phrases, 330, contours.Manner.random(rng), rng) for _ in range(100)]
    level = part_means(np.mean(drawn, axis=0), timing.edges[:, 1], timing.edges[:, 2], 1)[:, 0]
    assert (level[:5].argmax(), level[5:10].argmax()) == (1, 2)
    assert level[1] > level[7] + 0.05 > level[4] + 0.15
    assert level[10] > level[9] + 0.1


@pytest.mark.parametrize("seed", range(5))
def test_drawn_examples_are_fit_for_the_shipped_acoustic_model(seed):
    rng, noise = Random(seed), np.random.default_rng(seed)
    examples = [
        accent_examples.taught_by_label(TIMED, rng),
        accent_examples.taught_by_label(accent_examples.excerpt(TIMED, rng), rng),
        accent_examples.taught_by_dictionary(TIMED, 2, [spoken(LABEL).f0], None),
    ]
    for example in examples:
        scores = shipped_acoustic_model().scores(example.draw(rng, noise))
        assert len(scores) == len(example.lattice.utterance.morae)
        assert np.isfinite(example.lattice.posteriors(example.teacher + example.states.scores(scores))[1])
