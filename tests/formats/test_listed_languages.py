import numpy as np
import pytest
import soundfile
from support import ROOT, read_ids, run

from inritsu.corpus.importing import import_corpus
from inritsu.formats.corpus import Recording
from inritsu.formats.transcripts import TranscriptLine
from inritsu.kaldi.datadir import Source


def test_rows_of_another_language_are_left_out_with_the_reason(tmp_path):
    rows = {"a": "JP|雨が降る。", "b": "EN|It rains.", "c": "ZH|下雨了。"}
    for name in rows:
        soundfile.write(tmp_path / f"{name}.wav", np.resize([0.1, -0.1], 8000), 8000)
    (tmp_path / "esd.list").write_text("".join(f"{name}.wav|s|{row}\n" for name, row in rows.items()), "utf-8")
    data = tmp_path / "data"
    run(ROOT / "steps/import_folder.py", tmp_path, tmp_path / "esd.list", data)
    (tmp_path / "utils").symlink_to(ROOT / "utils")
    run(ROOT / "steps/analyse_text.sh", "--lang", "ja", "data", cwd=tmp_path, env={"INRITSU_MAX_LEFT_OUT": "100"})
    assert [key[-1] for key in read_ids(data / "analysis")] == ["a"]
    english, chinese = read_ids(data / "failed_text").values()
    assert "marked EN, and this recipe is for Japanese" in english
    assert "--lang zh" in chinese


@pytest.mark.parametrize(("listed", "table"), [(["", ""], None), (["ja", ""], {"a": "ja", "b": "und"})])
def test_the_table_of_languages_has_every_utterance_or_is_absent(tmp_path, listed, table):
    """Kaldi and lhotse refuse a table that lacks a row."""
    lines = [TranscriptLine("list:1", name, "雨", language=code) for name, code in zip("ab", listed, strict=True)]
    for name in "ab":
        soundfile.write(tmp_path / f"{name}.wav", np.resize([0.1, -0.1], 8000), 8000)
    import_corpus(
        [Recording(name, "s", Source(f"{tmp_path}/{name}.wav"), (name,)) for name in "ab"],
        lines,
        tmp_path,
        tmp_path / "data",
    )
    assert (read_ids(path) if (path := tmp_path / "data/utt2lang").exists() else None) == table
