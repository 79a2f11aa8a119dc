"""The corpus of egs/single_speaker. Its experiments take minutes, and tests/align has each of their steps."""

import runpy
import shutil

import pytest
import soundfile
from support import ROOT, copy_recipe, read_ids, run

from inritsu.formats.ctm import read_ctm
from inritsu.utterance import Phone


def test_timits_phones_are_folded_into_flites():
    folded = runpy.run_path(str(ROOT / "local/single_speaker/make_single_speaker_corpus.py"))["folded"]
    symbols = ["h#", "q", "ix", "tcl", "ch", "kcl", "tcl", "t", "el", "epi", "h#"]
    found = folded([Phone(symbol, start, start + 1) for start, symbol in enumerate(symbols)])
    assert found == [("sil", 0, 2), ("ih", 2, 3), ("ch", 3, 5), ("k", 5, 6), ("t", 6, 8), ("l", 8, 10), ("sil", 10, 11)]


@pytest.mark.skipif(not shutil.which("flite"), reason="needs Flite: apt-get install flite")
def test_the_times_fit_the_speech_and_no_test_sentence_is_given_as_segmented(corpora, tmp_path):
    recipe = copy_recipe("single_speaker", tmp_path)
    run(recipe / "run.sh", "--corpus", corpora, "--sentences", 6, "--tested", 2, "--sizes", "1 4", "--stop-stage", 0)

    reference = read_ctm(recipe / "corpus/reference.ctm")
    assert list(reference) == list(read_ids(recipe / "data/test/text")) == ["rms_00004", "rms_00005"]
    assert not reference.keys() & {path.stem for path in recipe.glob("corpus/segmented/*/*.lab")}
    assert len(list(recipe.glob("corpus/segmented/4/*.lab"))) == 4
    for name, (silence, *speech) in reference.items():
        samples, rate = soundfile.read(recipe / f"corpus/wav/{name}.wav")
        assert speech[-1].end == pytest.approx(len(samples) / rate, abs=0.01)
        assert samples[: round(silence.end * rate)].std() < 0.1 * samples.std()
