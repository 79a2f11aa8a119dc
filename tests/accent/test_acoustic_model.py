"""The shipped acoustic model and its inputs, on made-up F0 that is not of the kind that it was trained on."""

from dataclasses import replace

import numpy as np
import pytest
from made_up_speech import spoken
from support import label

from inritsu.accent import labellers
from inritsu.accent.acoustic.inputs import Melody, Register, Timing, model_inputs, part_means
from inritsu.accent.joint.text_prior import TextPrior
from inritsu.accent.lattice import Lattice
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import Phrase, from_dictionary

analyse = Analyser.load()


def said(text, nucleus, **voice):
    utterance = from_dictionary(analyse(text).words)
    speech = spoken(utterance.with_phrases([Phrase(0, len(utterance.morae), nucleus, True)]), **voice)
    return replace(speech, f0=np.roll(speech.f0, 8))  # as in real speech, F0 lags the morae


@pytest.mark.parametrize("centre", [75, 650])
@pytest.mark.parametrize("nucleus", [0, 1, 2])
def test_one_recording_alone_is_given_the_accent_that_was_said(nucleus, centre):
    heard = labellers.label(labellers.shipped(), said("飲み物が", nucleus, centre=centre))
    assert [phrase[:3] for phrase in heard.phrases] == [(0, 5, nucleus)]


def test_the_inputs_do_not_depend_on_the_height_of_the_voice():
    def inputs(centre):
        speech = said("飲み物が", 2, centre=centre)
        timing = Timing.of(speech.utterance)
        melody = Melody.of(speech.f0, timing)
        return model_inputs(timing, melody, Register.of([melody]))

    np.testing.assert_allclose(inputs(80), inputs(700), atol=1e-4)


def test_an_octave_error_at_the_end_is_no_rise_but_a_real_one_stays():
    speech = said("飲み物が", 2)
    timing = Timing.of(speech.utterance)
    end = int(timing.edges[-1, 2])
    creaky, asking = speech.f0.copy(), speech.f0.copy()
    creaky[end - 8 :] *= 2
    asking[end - 20 : end] *= 2 ** np.linspace(0, 0.7, 20)

    def last(f0):
        return Melody.of(f0, timing).octaves[end - 1]

    assert last(creaky) == pytest.approx(last(speech.f0), abs=0.1)
    assert last(asking) > last(speech.f0) + 0.6


def test_a_squeezed_long_vowel_is_halved():
    timing = Timing.of(spoken(label("^ k o [ o r i $")).utterance)
    squeezed = timing._replace(edges=np.array([[0, 10, 48], [48, 48, 50], [50, 55, 70.0]]))
    assert squeezed.evened().edges.tolist() == [[0, 10, 30], [30, 30, 50], [50, 55, 70]]


def test_the_centre_of_several_people_is_not_trusted():
    def register(*centres):
        speech = [said("飲み物が", 2, centre=centre) for centre in centres]
        return Register.of([Melody.of(one.f0, Timing.of(one.utterance)) for one in speech])

    assert (register(200).trust, register(200, 210, 190, 205).trust, register(110, 240, 100, 250).trust) == (0, 0.75, 0)


def test_part_means_are_numpys_and_never_empty():
    values = np.random.default_rng(0).normal(size=30)
    means = part_means(values, np.array([6.0, 40]), np.array([18.0, 40]), 3)
    np.testing.assert_allclose(means, [values[6:18].reshape(3, 4).mean(axis=1), [values[-1]] * 3])


def accent_probabilities(text, scores):
    """Of each accent type of the whole text as one phrase, after loosening."""
    utterance = from_dictionary(analyse(text).words)
    lattice = Lattice.over(utterance, [(0, len(utterance.morae))])
    return lattice.posteriors(TextPrior.of(lattice, np.array(scores, float)).loosened(0.05))[0]


def test_a_guessed_accent_is_believed_less_than_the_dictionarys():
    sure = [-30, 0, -30]
    assert accent_probabilities("眼鏡", sure)[1] > accent_probabilities("｜鶫鵺《めがね》", sure)[1] + 0.2


def test_an_unforeseen_nucleus_is_not_expected_on_the_second_half_of_a_long_vowel():
    probabilities = accent_probabilities("お母さん", [0, -30, -30, -30, -30])
    assert probabilities[3] < 0.1 * probabilities[2]


def test_a_recording_with_hardly_any_pitch_is_still_labelled():
    speech = said("飲み物が", 2)
    whispered = replace(speech, f0=np.where(np.arange(len(speech.f0)) < 6, 200.0, 0))
    assert labellers.label(labellers.shipped(), whispered).phrases[-1].stop == 5
