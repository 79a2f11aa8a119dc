"""The choice among a made-up recogniser's hypotheses, on synthetic speech."""

import numpy as np
import pytest
from support import synthesized

from inritsu.asr.whisper import Hypothesis, Recognised
from inritsu.pipeline.loading import load
from inritsu.pipeline.recognition.transcriber import Transcriber

SAID = "駅前の本屋で雑誌を買いました。"
OTHER = "明日は朝から雪が降るでしょう。"


class Scripted(Transcriber):
    """Each window gets the next list of texts."""

    def __init__(self, *windows):
        super().__init__(load("ja", encoder="none"), "made-up")
        self.windows, self.sent = list(windows), []

    def hypotheses(self, stretches):
        self.sent.append(len(stretches))
        whole = [Hypothesis(text, -0.5 * rank) for rank, text in enumerate(self.windows.pop(0))]
        return Recognised(whole, [[] for _ in stretches])


@pytest.fixture(scope="module")
def speech():
    return {text: synthesized(text) for text in (SAID, OTHER)}


def texts(verdicts):
    return [verdict and verdict.text for verdict in verdicts]


def test_the_audio_overrules_the_recogniser_and_that_lowers_the_evidence(speech):
    (verdict,) = Scripted(["駅前の花屋で切手を買いました。", SAID]).window([speech[SAID]])
    assert verdict.text == SAID
    assert verdict.evidence.support < 0.5 < verdict.evidence.posterior


@pytest.mark.parametrize("text", [SAID * 9, f"{SAID}ご視聴ありがとうございました。", f"皆さんこんにちは。{SAID}"])
def test_loops_and_invented_lines_are_cut_off(speech, text):
    assert texts(Scripted([text]).window([speech[SAID]])) == [SAID]


def test_a_text_of_other_speech_is_refused(speech):
    assert Scripted(["チャンネル登録をお願いします。"]).window([speech[SAID]]) == [None]


def test_a_window_is_divided_among_its_stretches_and_noise_is_not_sent(speech):
    noise = np.random.default_rng(0).normal(0, 0.01, 16000).astype(np.float32)
    transcriber = Scripted([SAID[:-1] + OTHER])
    assert texts(transcriber.window([speech[SAID], noise, speech[OTHER]])) == [SAID[:-1], None, OTHER]
    assert transcriber.sent == [2]


def test_a_stretch_that_was_passed_over_is_sent_again_alone(speech):
    transcriber = Scripted([OTHER], [SAID])
    assert texts(transcriber.window([speech[SAID], speech[OTHER]])) == [SAID, OTHER]
    assert transcriber.sent == [2, 1]


def test_a_dropped_filler_is_put_back():
    (verdict,) = Scripted([SAID]).window([synthesized(f"えーと、{SAID}")])
    assert verdict.text.endswith(SAID)
    assert verdict.text.startswith("え")


def test_a_suspect_script_gets_the_wording_only_if_that_fits(speech):
    pipeline = load("ja", encoder="none")
    labelled = pipeline.label(speech[SAID], pipeline.analyse("駅前の花屋で切手を買いました。"))
    assert Scripted([SAID]).with_wording(labelled, speech[SAID]).check.suggestion == SAID
    assert Scripted([OTHER]).with_wording(labelled, speech[SAID]) == labelled
