import pytest

from inritsu.errors import InputError
from inritsu.formats.baker import BakerLabel, read_labels
from inritsu.formats.transcripts import read_transcripts


def written(tmp_path, text):
    (path := tmp_path / "list.txt").write_text(text, encoding="utf-8")
    return path


def test_a_list_in_bakers_layout_has_its_pinyin_in_the_text(tmp_path):
    path = written(
        tmp_path, "001\t你好#3，哪儿#4？\r\n\tni2 hao3 nar3\r\n002\t女儿#4\r\n\tnv3 er2\r\n003\t好#4\r\n\thao3 a5\r\n"
    )
    first, second, faulty = read_transcripts(path)
    assert (first.name, first.text) == ("001", "你好(ni2 hao3)#3，哪儿(nar3)#4？")
    assert second.text == "女儿(nv3 er2)#4"
    assert (faulty.name, faulty.text) == ("003", "")
    assert "more syllables" in faulty.fault


def test_a_list_in_aishell3s_layout_has_its_pinyin_in_the_text(tmp_path):
    path = written(tmp_path, "a1.wav\t今 jin1 天 tian1\na2.wav\t哪儿 nar3 好 hao3\na3.wav\t没有拼音\n")
    lines = [(line.name, line.text) for line in read_transcripts(path)]
    assert lines == [("a1.wav", "今天(jin1 tian1)"), ("a2.wav", "哪儿好(nar3 hao3)"), ("a3.wav", "没有拼音")]


def test_a_list_of_chinese_and_english_lines_is_in_neither_layout(tmp_path):
    path = written(tmp_path, "a1 你好\na2 hello there\na3 再见\nclip4 an mp3 file\n")
    assert [line.text for line in read_transcripts(path)] == ["你好", "hello there", "再见", "an mp3 file"]


def test_labels_are_read_as_they_are_written_and_a_fault_names_its_line(tmp_path):
    label = BakerLabel("你好#1iPhone#4。", ["ni2", "hao3", "iPhone"])
    assert read_labels(written(tmp_path, label.lines("a1"))) == {"a1": label}
    with pytest.raises(InputError, match=r'list.txt:3: "a2" has no pinyin'):
        read_labels(written(tmp_path, f"{label.lines('a1')}\na2\t再见#4\n"))
