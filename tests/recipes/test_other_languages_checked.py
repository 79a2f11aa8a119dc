"""The check of transcripts outside Japanese, on real speakers that the model never heard."""

import numpy as np
import pytest

import inritsu
from inritsu.workspace.loading import load
from inritsu_lab.simulation.edits import vocabulary_of, with_wrong_word
from inritsu_lab.training.phones import corpora as listed


def clips_of(corpora, language):
    if language == "es":
        return list(listed.spanish(corpora))[:8]
    return [clip for clip in listed.languages(corpora) if clip.language == language and clip.part != "train"][:8]


@pytest.mark.parametrize("lang", ["en", "es", "zh"])
def test_a_wrong_word_is_suspect_and_a_right_transcript_is_not(corpora, head, lang):
    rng, clips, models = np.random.default_rng(0), clips_of(corpora, lang), load(lang)
    transcripts = [models.analyse(clip.text) for clip in clips]
    right, wrong, vocabulary = [], [], vocabulary_of(transcripts)
    for clip, transcript in zip(clips, transcripts, strict=True):
        right.append(inritsu.label(clip.path, clip.text, lang=lang).fit)
        if text := with_wrong_word(rng, clip.text, transcript, "replaced", vocabulary):
            wrong.append(inritsu.label(clip.path, text, lang=lang).fit)
    assert np.mean(np.array(right) < 0.5) <= 0.25
    assert np.mean(np.array(wrong) < 0.5) >= 0.7


def test_a_recording_in_another_language_is_said_to_be(corpora, head):
    english = next(clip for clip in listed.librispeech(corpora) if clip.part == "test")
    assert "perhaps English; if so, give --lang en" in inritsu.label(english.path, "雨が降る。").warnings[0]
    japanese = next(listed.jsut(corpora))
    assert "perhaps Japanese" in inritsu.label(japanese.path, "It rains on the plain.", lang="en").warnings[0]
    assert "language" not in "".join(inritsu.label(japanese.path, "雨が降る。").warnings)
