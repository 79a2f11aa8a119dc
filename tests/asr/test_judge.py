"""The choice among a made-up recogniser's hypotheses, on synthetic speech."""

import numpy as np
import pytest
from support import synthesized

import inritsu
from inritsu.asr.whisper import Hypothesis
from inritsu.corpus.clip_lengths import divided
from inritsu.corpus.recognition import judge
from inritsu.corpus.recognition import transcriber as transcribers
from inritsu.corpus.recognition.transcriber import Transcriber
from inritsu.workspace.loading import load

SAID = "駅前の本屋で雑誌を買いました。"
MISHEARD = "駅前の花屋で切手を買いました。"
OTHER = "明日は朝から雪が降るでしょう。"


class Scripted(Transcriber):
    """Each time, it gives the next list of texts, or the last again. Each text is `step` nats less likely."""

    def __init__(self, *lists, step=0.5, encoder="none"):
        super().__init__(load("ja", encoder=encoder), "made-up")
        self.lists, self.step, self.asked = lists, step, []

    def hypotheses(self, samples, whole):
        texts = self.lists[min(len(self.asked), len(self.lists) - 1)]
        self.asked.append((len(samples), whole))
        return [Hypothesis(text, -1 - self.step * rank) for rank, text in enumerate(texts)]


@pytest.fixture(scope="module")
def speech():
    return {text: synthesized(text) for text in (SAID, OTHER)}


def test_the_audio_overrules_the_recogniser_and_that_lowers_the_evidence(speech):
    verdict = Scripted([MISHEARD, SAID]).stretch(speech[SAID])
    assert verdict.text == SAID
    assert verdict.evidence.support < 0.5 < verdict.evidence.posterior


def test_one_mora_does_not_overrule_a_recogniser_that_is_sure(speech):
    near = SAID.replace("雑誌を", "雑誌も")
    assert Scripted([near, SAID], step=12).stretch(speech[SAID]).text == near
    assert Scripted([near, SAID], step=0.1).stretch(speech[SAID]).text == SAID


def test_texts_that_sound_the_same_share_their_belief_and_the_likeliest_spelling(speech):
    transcriber = Scripted([SAID, SAID[:-1], SAID.replace("雑誌", "ざっし")], step=np.log(2))
    verdict = transcriber.stretch(speech[SAID])
    assert verdict.text == SAID
    assert verdict.evidence == pytest.approx((1, 1, -1 + np.log(1 + 1 / 2 + 1 / 4)), abs=0.01)
    assert transcriber.asked == [(len(speech[SAID]), False)]


@pytest.mark.parametrize("text", [SAID * 9, f"{SAID}ご視聴ありがとうございました。", f"皆さんこんにちは。{SAID}"])
def test_loops_and_invented_lines_are_cut_off(speech, text):
    assert Scripted([text]).stretch(speech[SAID]).text == SAID


def test_a_text_of_other_speech_is_refused(speech):
    assert Scripted(["チャンネル登録をお願いします。"]).stretch(speech[SAID]) is None


def test_noise_is_not_sent():
    transcriber = Scripted([SAID])
    assert transcriber.stretch(np.random.default_rng(0).normal(0, 0.01, 16000).astype(np.float32)) is None
    assert not transcriber.asked


def test_where_no_text_fits_it_is_asked_again_more_slowly_and_with_the_whole_window(speech):
    transcriber = Scripted([OTHER], [SAID])
    verdict = transcriber.stretch(speech[SAID])
    assert (verdict.text, verdict.evidence.support) == (SAID, 0.5)
    (first, _), (second, whole) = transcriber.asked
    assert second > first
    assert whole


def test_a_doubt_in_one_sentence_spares_the_other(speech):
    samples = np.concatenate([speech[OTHER], speech[SAID]])
    verdict = Scripted([OTHER + MISHEARD, OTHER + SAID], step=0).stretch(samples)
    parts = divided(verdict.text, verdict.utterance, longest=11, shortest=0, by_sentence=True)
    assert [part.text for part in parts] == [OTHER, SAID]
    sure, doubted = verdict.evidence_of(parts)
    assert (sure.support, doubted.support, verdict.evidence.support) == (1, 0.5, 0.5)
    assert sure.log_probability + doubted.log_probability == pytest.approx(verdict.evidence.log_probability, abs=0.02)


def test_a_dropped_filler_is_put_back():
    verdict = Scripted([SAID]).stretch(synthesized(f"えーと、{SAID}"))
    assert verdict.text.endswith(SAID)
    assert verdict.text.startswith("え")


def test_a_filler_that_gains_little_is_not_put_back(monkeypatch):
    said, transcriber = synthesized(f"あ、{SAID}"), Scripted([SAID], encoder=None)
    assert transcriber.stretch(said).text == SAID
    monkeypatch.setattr(judge, "_MENDING_COST", 0)
    assert transcriber.stretch(said).text != SAID


def test_a_suspect_script_gets_the_wording_only_if_that_fits(speech, monkeypatch):
    def warnings(**options):
        return inritsu.label((speech[SAID], 16000), MISHEARD, encoder="none", **options).warnings

    monkeypatch.setattr(transcribers, "loaded_transcriber", lambda *_: Scripted([SAID]))
    assert warnings(asr="made-up")[0].endswith(f'as heard, the text is "{SAID}"')
    monkeypatch.setattr(transcribers, "loaded_transcriber", lambda *_: Scripted([OTHER]))
    assert warnings(asr="made-up") == warnings()
