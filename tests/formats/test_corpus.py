import numpy as np
import pytest
import soundfile
from support import ROOT, run

from inritsu.commands.preview import preview
from inritsu.formats.corpus import find_recordings, find_transcripts
from inritsu.formats.transcripts import read_transcripts
from inritsu.kaldi.data_tools import faults
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table
from inritsu.signal.audio import read_audio
from inritsu.text.lexicon import from_phones

TEXTS = {"one": "雨です, はい。", "take_2": "｜魂《たま》が ある。"}
KANA = {"one": "アメデス、ハイ。", "take_2": "タマガアル。"}
NOISE = np.random.default_rng(0).uniform(-0.5, 0.5, 8000)


def record(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(folder / name, NOISE, 16000, format="WAV")


def imported(audio, text, data, *options, ok=True):
    run(ROOT / "steps/import_folder.py", *options, audio, text, data, ok=ok)
    found = DataDir(data)
    return {found.id[key]: text for key, text in found.text.items()}, read_table(data / "failed_import")


@pytest.mark.parametrize(
    ("header", "layout"),
    [
        ("", "{id} {text}"),
        ("id text", "{name}　{text}"),
        ("", "{id}:{text}"),
        ("", "{id}:{text},{kana}"),
        ("", "{name}|{text}"),
        ("", "{id}|2つ|{text}"),
        ("", "book/{name}.wav|{text}|ame desu|3.2"),
        ("", "C:\\data\\{name}.WAV|mei|JP|{text}"),
        ("", "wavs/{name}.wav|0|{text}"),
        ("", "{id},{text}"),
        ("file_name,transcript", '"{name}.wav","{text}"'),
        ("sep=;\nMy corpus;;\nspeaker;text;id", "mei;{text};{id}"),
        ("ID\tText", "{name}\t{text}"),
    ],
)
def test_layouts(tmp_path, header, layout):
    record(tmp_path / "wav", "one.wav", "take 2.WAV")
    lines = [
        layout.format(id=name, name=name.replace("_", " "), text=text, kana=KANA[name]) for name, text in TEXTS.items()
    ]
    (tmp_path / "list").write_text("\n".join([header, *lines, ""]), encoding="utf-8")
    found = find_transcripts(tmp_path / "list", find_recordings(tmp_path / "wav"))
    assert {line.name: line.text for line in found} == TEXTS


def test_files_beside_recordings_and_one_stem_in_two_folders(tmp_path):
    record(tmp_path, "c/a/x.wav", "c/b/x.wav", "c/b/y.flac")
    for name, text in {"a/x.txt": "あ", "b/x.lab": "い", "b/y.TXT": "0 8000 う"}.items():
        (tmp_path / "c" / name).write_text(text, encoding="utf-8")
    assert imported(tmp_path / "c", tmp_path / "c", tmp_path / "d") == ({"a_x": "あ", "b_x": "い", "y": "う"}, {})
    (tmp_path / "list").write_text("x both\ny one\n")
    assert imported(tmp_path / "c", tmp_path / "list", tmp_path / "d")[0] == {"a_x": "both", "b_x": "both", "y": "one"}
    assert DataDir(tmp_path / "d").speakers == ["a", "b"]


def test_each_fault_has_its_own_reason(tmp_path):
    record(tmp_path / "wav", "good.wav", "empty.wav", "take_212.wav", "twice.wav")
    (tmp_path / "wav/broken.wav").write_text("not audio")
    (NOISE * 32767).astype("<i2").tofile(tmp_path / "wav/bare.raw")
    (tmp_path / "list").write_text("good a\nempty\ntake_0212 a\nbroken a\ntwice a\ntwice b\nbare a\n")
    texts, failed = imported(tmp_path / "wav", tmp_path / "list", tmp_path / "data")
    assert list(texts) == ["good"]
    assert read_table(tmp_path / "data/utt2line") == {"good": f"{tmp_path}/list:1"}
    reasons = {"empty": "list:2: the transcript is empty", "take_212": "no transcript", "broken": "cannot read"}
    reasons |= {"take_0212": '(closest: "take_212.wav")', "twice": "list:6: a second transcript", "bare": "--raw-rate"}
    assert {name: reasons[name] in reason for name, reason in failed.items()} == dict.fromkeys(reasons, True)
    assert "bare" in imported(tmp_path / "wav", tmp_path / "list", tmp_path / "data", "--raw-rate", 16000)[0]
    np.testing.assert_allclose(read_audio(DataDir(tmp_path / "data").source("bare")), NOISE, atol=2e-4)


def test_a_kaldi_directory_with_segments_and_commands(tmp_path):
    record(tmp_path, "audio/long.wav")
    (kaldi := tmp_path / "data/train").mkdir(parents=True)
    (kaldi / "wav.scp").write_text("r1 cat audio/long.wav |\nr2 audio/long.wav\nr3 false |\n")
    (kaldi / "segments").write_text("a r1 0.1 0.3\nb r2 0.25 -1\nc r3 0 1\nd r1 2 1\n")
    (kaldi / "text").write_text("a one\nb two\nc three\nd four\n")
    texts, failed = imported(kaldi, kaldi / "text", tmp_path / "ours")
    assert (list(texts), list(failed), list(faults(tmp_path / "ours"))) == (["a", "b"], ["c", "d"], [])
    np.testing.assert_allclose(read_audio(DataDir(tmp_path / "ours").source("a")), NOISE[1600:4800], atol=1e-4)


def test_no_command_runs_from_a_folder_of_recordings(tmp_path):
    record(tmp_path / "wav", "a.wav", "touch ran |.wav")
    (tmp_path / "wav/wav.scp").write_text(f"a touch {tmp_path}/ran |\n")
    (tmp_path / "list").write_text("a one\ntouch_ran_| two\n")
    assert len(imported(tmp_path / "wav", tmp_path / "list", tmp_path / "data")[0]) == 2
    data = DataDir(tmp_path / "data")
    assert not any(data.source(key).is_command for key in data.text)
    assert not list(tmp_path.rglob("ran"))


def test_an_empty_text_column_is_not_filled_from_another(tmp_path):
    (tmp_path / "list").write_text("id\tspeaker\ttext\na\tmei\t\n")
    assert [(line.name, line.text) for line in read_transcripts(tmp_path / "list")] == [("a", "")]


def test_speakers_come_from_a_column_unless_folders_give_them(tmp_path):
    record(tmp_path, "flat/clips/a.wav", "flat/clips/b.wav", "deep/x/a.wav", "deep/y/b.wav")
    (tmp_path / "list").write_text("client_id\tpath\tsentence\nmei\ta.wav\tone\n\tb.wav\ttwo\n")
    for folder, speakers in (("flat", ["clips", "mei"]), ("deep", ["x", "y"])):
        assert imported(tmp_path / folder, tmp_path / "list", tmp_path / "d") == ({"a": "one", "b": "two"}, {})
        assert DataDir(tmp_path / "d").speakers == speakers
    shown = " ".join(preview(tmp_path / "flat", tmp_path / "list").split())
    assert "id a speaker mei (one of 2) transcript one" in shown


def test_subtitles_beside_recordings(tmp_path):
    record(tmp_path, "a.wav", "b.wav", "c.wav", "c.mp4")
    (tmp_path / "a.ja.srt").write_text("1\n00:00:00,000 --> 00:00:01,000\none\n")
    (tmp_path / "b.wav.json").write_text('{"text": "two"}')
    (tmp_path / "c.txt").write_text("[00:00.000 --> 00:01.200] three")
    assert imported(tmp_path, tmp_path, tmp_path / "d") == ({"a": "one", "b": "two", "c": "three"}, {})
    assert imported(tmp_path, tmp_path / "a.ja.srt", tmp_path / "d")[0] == {"a": "one"}


def test_a_file_of_another_kind_is_named(tmp_path):
    record(tmp_path / "wav", "a.wav", "b.wma", "c.xyz")
    (tmp_path / "list").write_text("a one\nb.wma two\nc three\n")
    failed = imported(tmp_path / "wav", tmp_path / "list", tmp_path / "data")[1]
    assert ("b.wma is a .wma file" in failed["b"], "c.xyz is a .xyz file" in failed["c"]) == (True, True)


def test_phones_keep_their_combining_marks(tmp_path):
    record(tmp_path / "wav", "a.wav")
    (tmp_path / "list").write_text("a o\u0323 \u1ecd\n", encoding="utf-8")
    text = imported(tmp_path / "wav", tmp_path / "list", tmp_path / "data")[0]["a"]
    assert [word.phones[0].symbol for word in from_phones(text).words] == ["o\u0323", "\u1ecd"]
