import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, run

from inritsu.kaldi.data_tools import faults, read_valid
from inritsu.kaldi.datadir import DataDir, DataRow, Source, write_data_dir

names = st.text("ab-_+.あ1", min_size=1, max_size=3)


@given(st.dictionaries(names, names, min_size=1), st.booleans())
def test_any_ids_make_a_valid_directory_and_come_back(tmp_path_factory, speakers, segments):
    folder = tmp_path_factory.mktemp("data")
    source = Source("a b.wav", 1.0, 2.5) if segments else Source("a b.wav")
    write_data_dir(folder, [DataRow(name, speaker, source, "text", 1.5) for name, speaker in speakers.items()])
    data = DataDir(folder)
    assert list(faults(folder)) == []
    assert {data.id[key]: speaker for key, speaker in data.speaker.items()} == speakers
    assert {data.source(key) for key in data.speaker} == {source}


@pytest.fixture
def messy(tmp_path):
    (tmp_path / "wav.scp").write_text("s-b b.wav\ns-a a.wav\ns-c c.wav\ns-d d.wav\ns-e /nowhere.wav\n")
    (tmp_path / "text").write_text("s-a one\r\ns-b two\r\ns-c three\r\ns-c other\r\ns-e five\r\n")
    (tmp_path / "utt2spk").write_text("s-a s\ns-b s\ns-c s\ns-d s\ns-e s\n")
    (tmp_path / "spk2utt").write_text("s s-a s-b s-c s-e\n")
    return tmp_path


def test_the_validator_reports_every_fault_by_id(messy):
    report = run(ROOT / "utils/validate_data_dir.py", messy, ok=False).stdout
    for fault in ["wav.scp:2: s-a is out of order", "text:4: s-c is listed twice", "s-d is not in text"]:
        assert fault in report
    for fault in ["s-e names /nowhere.wav", "disagrees with utt2spk about s-d", "Windows line ends"]:
        assert fault in report


def test_the_fixer_keeps_every_backup(messy):
    before = (messy / "text").read_bytes()
    assert "Dropped 3 utterances: s-c s-d s-e" in run(ROOT / "utils/fix_data_dir.py", messy).stdout
    run(ROOT / "utils/fix_data_dir.py", messy)
    assert read_valid(messy)["text"] == {"s-a": "one", "s-b": "two"}
    assert (messy / ".backup/1/text").read_bytes() == before


def test_subset_split_and_combine(tmp_path):
    entries = [DataRow(f"u{i}", f"s{i // 3}", Source(f"{i // 2}.wav", i, i + 1), f"text {i}", 1) for i in range(7)]
    write_data_dir(whole := tmp_path / "whole", entries)
    run(ROOT / "utils/split_data_dir.py", whole, 3)
    run(ROOT / "utils/combine_data_dirs.py", tmp_path / "joined", *(whole / "split3").iterdir())
    assert read_valid(tmp_path / "joined") == read_valid(whole)
    (tmp_path / "list").write_text("s2\n")
    run(ROOT / "utils/subset_data_dir.py", "--spk-list", tmp_path / "list", whole, tmp_path / "one")
    assert list(read_valid(tmp_path / "one")["wav.scp"].values()) == ["3.wav"]
    assert (
        "already has content"
        in run(ROOT / "utils/subset_data_dir.py", "--count", 2, whole, tmp_path / "one", ok=False).stderr
    )


def test_what_kaldis_validator_rejects_is_reported_and_fixed_but_hinders_no_tool(tmp_path):
    write_data_dir(data := tmp_path / "data", [DataRow(n, n, Source("a.wav"), "雨　だ", 1) for n in ("a", "b")])
    for name in ("feats.scp", "cmvn.scp"):
        (data / name).write_text("a x.ark:2\n")
    report = run(ROOT / "utils/validate_data_dir.py", data, ok=False).stdout
    for fault in ["b is not in feats.scp", "b is not in cmvn.scp", "text:1: a has the white space U+3000"]:
        assert fault in report
    assert list(read_valid(data)["text"]) == ["a", "b"]
    assert "Dropped 1 utterances: b" in run(ROOT / "utils/fix_data_dir.py", data).stdout
    run(ROOT / "utils/validate_data_dir.py", data)
