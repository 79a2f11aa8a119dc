"""`inritsu label` and the Python interface, on synthetic speech."""

import json
import re
import sys

import numpy as np
import pytest
import soundfile
from praatio import textgrid
from support import run, synthesized

import inritsu

TEXT = "駅前の本屋で、料理の雑誌を二冊買いました。"


@pytest.fixture(scope="module")
def take(tmp_path_factory):
    path = tmp_path_factory.mktemp("take") / "take 1.wav"
    soundfile.write(path, synthesized(TEXT), 16000)
    return path


def phones(labels):
    return " ".join(token for token in labels.prosody.split() if token.isalpha())


def test_the_example_of_the_manual():
    assert inritsu.label((synthesized("雨が降る。"), 16000), "雨が降る。").prosody == "^ a ] m e g a # f u ] r u $"
    assert inritsu.predict("雨が降る。").prosody == "^ a ] m e g a # f u ] r u $"


def test_importing_loads_nothing_heavy():
    loaded = run(sys.executable, "-c", "import sys, inritsu; print(*sys.modules)").stdout.split()
    assert {"numpy", "numba", "onnxruntime", "pyopenjtalk"}.isdisjoint(loaded)


def test_a_file_and_its_samples_give_the_same_labels_in_every_form(take, tmp_path):
    labels = inritsu.label(take, TEXT)
    record = labels.to_dict()
    assert (record["id"], record["fit"] > 0.9, labels.warnings) == ("take_1", True, ())
    assert phones(labels) == phones(inritsu.predict(TEXT))
    assert inritsu.label(soundfile.read(take, dtype="int16"), TEXT).to_dict() == record | {"id": ""}
    (tmp_path / "a.TextGrid").write_text(labels.textgrid, encoding="utf-8")
    tier = textgrid.openTextgrid(str(tmp_path / "a.TextGrid"), includeEmptyIntervals=False).getTier("phone")
    assert [tuple(entry) for entry in tier.entries] == [(p["start"], p["end"], p["phone"]) for p in record["phones"]]
    assert [int(line.split()[0]) for line in labels.full.splitlines()] == [
        round(1e7 * phone["start"]) for phone in record["phones"]
    ]


def test_the_command_prints_and_writes_no_file(take, tmp_path):
    (script := take.with_suffix(".txt")).write_text(TEXT, encoding="cp932")
    done = run("inritsu", "label", take, script, "--format", "json", cwd=tmp_path)
    assert (json.loads(done.stdout), done.stderr) == (inritsu.label(take, TEXT).to_dict(), "")
    assert list(tmp_path.iterdir()) == []


def test_a_wrong_word_is_named_with_what_was_heard(take):
    labels = inritsu.label(take, TEXT.replace("二冊", "たくさん"))
    assert labels.fit < 0.5
    assert re.search("たくさん.*タクサン.* was heard as .*ニサ", labels.warnings[0])


@pytest.mark.parametrize(
    ("written", "said", "word", "heard"),
    [
        ("本気で走りました。", "マジで走りました。", "本気", "マジ"),  # no dictionary has it
        ("先週、花森さんに会いました。", "先週、カモリさんに会いました。", "花森", "カモリ"),  # its characters have it
    ],
)
def test_a_word_that_no_reading_fits_is_taken_from_the_audio_and_marked(written, said, word, heard):
    labels = inritsu.label((synthesized(said), 16000), written)
    record = labels.to_dict()
    (span,) = (one["morae"] for one in record["words"] if one["text"] == word)
    assert "".join(mora["text"] for mora in record["morae"][slice(*span)]) == heard
    assert f"was heard as {heard}, and is labelled so" in labels.warnings[0]


def test_a_closure_is_no_pause():
    labels = inritsu.label((synthesized("学校の先生です。"), 16000), "学校の先生です。")
    assert (phones(labels)[:16], "_" in labels.prosody) == ("g a cl k o o n o", False)


def test_bad_input_gets_one_clear_error(take, tmp_path):
    (tmp_path / "empty.wav").touch()
    (tmp_path / "words.wav").write_text("not audio")
    soundfile.write(tmp_path / "long.wav", np.resize([0.1, -0.1], 8000 * 620), 8000)
    hiss = 1e-3 * np.random.default_rng(0).standard_normal(32000)
    for recording, text, message in [
        ((np.zeros(16000), 16000), TEXT, "is silent"),
        ((hiss, 16000), TEXT, "no speech was heard"),
        (tmp_path / "empty.wav", TEXT, r"cannot read the recording .*empty\.wav"),
        (tmp_path / "words.wav", TEXT, r"cannot read the recording .*words\.wav"),
        (tmp_path / "absent.wav", TEXT, "no such file"),
        (f"touch {tmp_path}/ran |", TEXT, "give the name of an audio file"),
        (tmp_path / "long.wav", TEXT, "--split"),
        (hiss, TEXT, r"\(samples, rate\)"),
        (take, "", "the text is empty"),
        (take, "、。", "read aloud"),
        (take, 5, "as a str"),
        (take, TEXT * 20, "does not fit into"),
    ]:
        with pytest.raises(inritsu.InputError, match=message):
            inritsu.label(recording, text)
    with pytest.raises(inritsu.InputError, match="not a recipe"):
        inritsu.predict(TEXT, recipe=tmp_path)
    with pytest.raises(inritsu.InputError, match="no reading is known for 时"):
        inritsu.predict("时间がない")
    assert len(run("inritsu", "label", tmp_path / "empty.wav", TEXT, ok=False).stderr.splitlines()) == 1


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("お兄ちゃ〜ん、待って。", "おにーちゃーん、待って。"),
        ("お姉ちゃぁん、待って。", "オネーチャーン、待って。"),
        ("それは違うよ(笑)", "それは違うよ。"),
        ("会議（オンライン）に出ます。", "会議、オンラインに出ます。"),
        ("会議（オンライン）に出ます。", "会議に出ます。"),
        ("明日は晴れます。", "アスは晴れます。"),
        ("明日は晴れます。", "アシタは晴れます。"),
    ],
)
def test_the_audio_chooses_among_readings(written, said):
    assert phones(inritsu.label((synthesized(said), 16000), written)) == phones(inritsu.predict(said))
