"""A small change to a corpus leaves the other utterances' accents as they were."""

import json

import pytest
from support import read_ids, run
from updating import work_done

from inritsu.accent.joint.labeller import JointLabeller
from inritsu.kaldi.tables import write_table


def nouns(recipe):
    heard = read_ids(recipe / "exp/accent/heard_words")
    return {key: {surface for surface, *_ in json.loads(row)[0]} for key, row in heard.items()}


def test_a_mended_line_relabels_only_utterances_that_share_its_nouns_and_the_voice_is_kept(recipe):
    run(recipe / "run.sh", "--nj", 1, "--stage", 1, "--stop-stage", 5)  # a copy's files have other times
    voice, text = recipe / "exp/accent/voice.npz", recipe / "data/train/text"
    before, written, labels = nouns(recipe), voice.stat().st_mtime_ns, read_ids(recipe / "out/prosody.txt")
    text.write_text(text.read_text("utf-8").replace("料理", "りょうり"), "utf-8")
    work_done(recipe)

    told = run(recipe / "run.sh", "--nj", 1, "--stage", 1, "--stop-stage", 5).stdout
    touched = before["demo_002"] | nouns(recipe)["demo_002"]
    sharing = {key for key, own in before.items() if own & touched} | {"demo_002"}
    for line in ("score_text: 1 utterance;", "listen: 1 utterance;", f"label: {len(sharing)} utterance"):
        assert line in told
    assert {key for key, label in read_ids(recipe / "out/prosody.txt").items() if label != labels[key]} <= sharing
    assert "train_voices" in work_done(recipe)
    assert voice.stat().st_mtime_ns == written


def test_a_voice_is_learned_anew_when_a_setting_changes(recipe):
    (recipe / "conf/accent.conf").write_text("--deviation=0.5\n")
    run(recipe / "run.sh", "--nj", 1, "--stage", 5, "--stop-stage", 5)
    assert JointLabeller.load(recipe / "exp/accent/model.npz").deviation >= 0.5


@pytest.mark.parametrize("method", ["joint", "tachibana"])
def test_each_of_several_speakers_gets_a_labeller_and_the_corpus_has_all_their_words(recipe, method):
    data = recipe / "data/train"
    speakers = {key: "a" if number < 8 else "b" for number, key in enumerate(read_ids(data / "utt2spk"))}
    write_table(data / "utt2spk", speakers)
    write_table(data / "spk2utt", {name: " ".join(k for k in speakers if speakers[k] == name) for name in "ab"})
    (recipe / "conf/accent.conf").write_text(f"--method={method}\n")
    run(recipe / "run.sh", "--nj", 1, "--stage", 2, "--stop-stage", 5)
    assert read_ids(recipe / "out/prosody.txt").keys() == speakers.keys()
    paths = [recipe / f"exp/accent/{name}.npz" for name in ("speakers/a", "speakers/b", "model")]
    assert all(path.exists() for path in paths)
    if method == "joint":
        a, b, both = (JointLabeller.load(path).vocabulary.log_ratios.keys() for path in paths)
        assert a != both == a | b


def test_the_aligner_is_adapted_only_on_request(recipe):
    assert not list(recipe.glob("exp/ali/speakers/*.npz"))
    (recipe / "conf/align.conf").write_text("--adapt=true\n")
    run(recipe / "run.sh", "--nj", 1, "--stage", 3, "--stop-stage", 3)
    assert list(recipe.glob("exp/ali/speakers/*.npz"))
