"""Fillers, repeats and tagged sounds: on posteriors that are known, and on synthetic speech with the small network."""

from dataclasses import replace

import numpy as np
import pytest
from praatio import textgrid
from support import ROOT, as_json, synthesized

import inritsu
from inritsu.align.aligner import Clip
from inritsu.align.config import AlignConfig
from inritsu.align.neural.forced import ForcedAligner
from inritsu.align.neural.model import Posteriors, log_softmax
from inritsu.align.neural.shipped import SMALL, shipped_model
from inritsu.align.rendel.aligner import RendelAligner
from inritsu.corrections.trusted import Trusted
from inritsu.findings import describe
from inritsu.kaldi.config import load_config
from inritsu.languages import get_language
from inritsu.signal.cepstra import cmvn_affine, cmvn_stats
from inritsu.stages.analyse import analysed
from inritsu.text.edits import as_said, inserted
from inritsu.utterance import Phone, Transcript, Utterance
from inritsu.workspace.loading import load

CONFIG, JAPANESE = load_config(AlignConfig, "align.conf"), get_language("ja")
MODEL = shipped_model(SMALL, JAPANESE.phonology)
TEXT = "私は机を買う。"
FIRST, REST = "w a t a sh i w a", "ts U k u e o k a u"


@pytest.fixture(scope="module")
def models():
    return load("ja", encoder="none")


@pytest.fixture
def hear(monkeypatch, models):
    """Check a text against a network that hears these phones plainly, for 80 ms each."""

    def check(symbols, text=TEXT, accept=False, label=None):
        phones = [Phone(symbol, 0.08 * i, 0.08 * (i + 1)) for i, symbol in enumerate(f"sil {symbols} sil".split())]
        outputs = MODEL.states.of_times(phones, (np.arange(8 * len(phones)) + 0.5) / 100)
        heard = log_softmax(8 * np.eye(len(MODEL.states), dtype=np.float32)[outputs])
        monkeypatch.setattr(MODEL, "posteriors", lambda samples: Posteriors(heard, heard))
        samples = np.zeros(160 * len(heard), np.float32)
        forced = ForcedAligner(MODEL, samples, replace(CONFIG, accept_fillers=accept), JAPANESE.hesitations)
        best, found = forced.check(analysed(text, models, label and Trusted(label)))
        return best.utterance(len(heard) / 100), found

    return check


def symbols(utterance):
    return " ".join(phone.symbol for phone in utterance.timed_phones()[1:-1])


@pytest.mark.parametrize(
    ("extra", "kind", "text"),
    [
        ("e e t o", "filler", "えーと"),
        ("ts U k u", "repeat", "ツク"),
        ("ts U k u e o", "repeat", "机を"),
        ("b u r i g i d a", "speech", "ブリギダ"),
    ],
)
def test_what_is_said_between_words_gets_its_own_times_and_leaves_them_theirs(hear, extra, kind, text):
    utterance, check = hear(f"{FIRST} {extra} {REST}")
    (event,), end = utterance.events, 0.72 + 0.08 * len(extra.split())
    assert symbols(utterance) == f"{FIRST} pau {REST}"
    assert event == (kind, text, pytest.approx(0.72, abs=0.011), pytest.approx(end, abs=0.011))
    assert utterance.words[2].morae[0].start == pytest.approx(end, abs=0.011)
    assert check.suspect
    assert check.suggestion == f"私は、{text}、机を買う。"
    assert check.suggestion in describe(check.findings())


def test_accepted_fillers_and_repeats_are_words_of_the_labels_and_of_their_text(hear):
    said = f"a n o o pau {FIRST} e e t o pau ts U k u pau {REST}"
    utterance, check = hear(said, accept=True)
    record = as_json(utterance, TEXT)
    assert (symbols(utterance), utterance.events, check.suspect) == (said, (), False)
    assert record["text"] == check.suggestion == "あのー、私は、えーと、ツク、机を買う。"
    assert [(event["kind"], event["accepted"]) for event in record["events"]] == [
        ("filler", True),
        ("filler", True),
        ("repeat", True),
    ]
    assert not hear(said, record["text"])[1].suspect


def test_a_filler_is_found_in_the_middle_of_a_long_pause(hear):
    pause = " ".join(["pau"] * 12)
    assert [event.text for event in hear(f"{FIRST} {pause} e e t o {pause} {REST}")[0].events] == ["えーと"]


def test_other_speech_is_never_accepted(hear):
    utterance, check = hear(f"{FIRST} b u r i g i d a {REST}", accept=True)
    assert (symbols(utterance), check.suspect) == (f"{FIRST} pau {REST}", True)


def test_a_wrong_word_is_no_insertion_and_is_mended_in_kana(hear):
    utterance, check = hear(f"{FIRST} b u r i g i d a o k a u", "私はこたつを買う。")
    assert (utterance.events, check.suggestion) == ((), "私はブリギダを買う。")


def test_a_trusted_label_keeps_a_filler_in_its_pause_or_as_a_word(hear):
    said = f"{FIRST} pau e e t o pau {REST}"
    without, _ = hear(said, accept=True, label="^ワ[タシワ_ツ[クエヲ#カ[ウ$")
    assert (symbols(without), [event.text for event in without.events]) == (f"{FIRST} pau {REST}", ["えーと"])
    labelled, check = hear(said, label="^ワ[タシワ_エ[ート_ツ[クエヲ#カ[ウ$")
    assert [word.reading for word in labelled.words[1:4]] == ["ワ", "エート", "ツクエ"]
    assert (as_said(TEXT, labelled), check.suspect) == ("私は、えーと、机を買う。", False)


def test_what_sounds_like_morae_under_a_tag_is_none(hear):
    utterance, check = hear(f"{FIRST} w a r a {REST} a h a h a", "私は(笑)机を買う。[laugh]", accept=True)
    assert (symbols(utterance), check.suspect, check.substitutions) == (f"{FIRST} pau {REST}", False, ())


@pytest.mark.parametrize("code", ["en", "es", "zh", "de", "fr", "nl", "pt-br", "ru", "ko", "fi"])
def test_each_language_has_fillers_that_the_shared_phones_can_say(code):
    language = get_language(code)
    phones = [phone.symbol for filler in language.hesitations.fillers for phone in filler.phones]
    assert phones
    assert all(map(language.phonology.parts, phones))


def test_repeats_are_spelled_as_the_text_has_them():
    spanish = get_language("es")
    before = spanish.hesitations.before(spanish.front_end(None, None)("la 32, sí").words, spanish.phonology)
    repeats = [one.event.text for said in before for one in inserted(said) if one.event.kind == "repeat"]
    assert repeats == ["l-", "la", "la 32"]


@pytest.fixture(scope="module")
def take():
    """Synthetic speech with a filler and a laugh, and when the laugh sounds."""
    first, laugh = synthesized("私は、えーと、机を買う。"), synthesized("あはははは")
    loud = np.flatnonzero(np.abs(laugh) > 0.03 * np.abs(laugh).max())
    return np.concatenate([first, laugh]), (len(first) + loud[[0, -1]]) / 16000


def test_the_exports_show_events_only_where_there_are_any(take, tmp_path):
    labels = inritsu.label((take[0], 16000), TEXT + "(笑)", encoder="none")
    filler, tag = labels.to_dict()["events"]
    assert (filler["text"], tag["text"]) == ("えーと", "(笑)")
    assert [tag["start"], tag["end"]] == pytest.approx(take[1], abs=0.1)
    assert [word["text"] for word in labels.to_dict()["words"]] == ["私", "は", "机", "を", "買う"]
    assert "私は、えーと、机を買う。(笑)" in labels.warnings[0]
    (tmp_path / "a.TextGrid").write_text(labels.textgrid, encoding="utf-8")
    tier = textgrid.openTextgrid(str(tmp_path / "a.TextGrid"), False).getTier("event")
    assert [entry.label for entry in tier.entries] == ["えーと/filler", "(笑)"]
    plain = inritsu.label((synthesized(TEXT), 16000), TEXT, encoder="none")
    assert ("events" in plain.to_dict(), '"event"' in plain.textgrid) == (False, False)


def test_rendels_aligner_leaves_the_same_gaps(take, models):
    samples, path = take[0], ROOT / "tests/stored/0.1.0/exp/aligner/model.npz"
    cepstra = models.features.cepstra(samples)
    clip = Clip(models.analyse(TEXT + "(笑)"), len(samples) / 16000, lambda: samples, lambda: cepstra)
    rendel = RendelAligner.load(path, CONFIG, models.features.cepstrum, models.aligner)
    rendel = rendel.for_stranger(clip, cmvn_affine(cmvn_stats(cepstra)))
    refined = rendel.refine(rendel.align(clip).utterance, clip, models.refine_config)
    for ours, theirs in zip(refined.events, models.aligner.align(clip).utterance.events, strict=True):
        assert ours == (*theirs[:2], pytest.approx(theirs.start, abs=0.05), pytest.approx(theirs.end, abs=0.05))
    assert len(refined.events) == 2


def test_a_text_of_tags_alone_is_refused(models):
    with pytest.raises(inritsu.InputError, match="no words beside its tags"):
        models.analyse("[laugh]。")


def test_records_of_format_3():
    stored = ROOT / "tests/stored/utterances-3"
    transcript = Transcript.from_json((stored / "transcript.json").read_text(encoding="utf-8"))
    utterance = Utterance.from_json((stored / "utterance.json").read_text(encoding="utf-8"))
    assert as_said(transcript.text, utterance) == "私は、えーと、机を買う。(笑)"
    assert [event[:2] for event in utterance.events] == [("tag", "(笑)")]
    assert Utterance.from_json(utterance.to_json()) == utterance
