import csv
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inritsu.errors import InputError
from inritsu.formats.subtitles import Cue, read_cues
from inritsu.formats.transcripts import read_listing, read_sidecar

RAIN = "雨が降る。"
seeded = settings(derandomize=True, max_examples=60, deadline=None, database=None)
sentences = st.text("雨が降るアメ、。「」12 ,;\"'", min_size=1, max_size=12).map(
    lambda text: " ".join(f"あ{text}。".split())
)


def saved(folder, content, name="list"):
    (folder / name).write_text(content, encoding="utf-8")
    return folder / name


def understood(folder, content):
    known = {f"{prefix}a{i}{suffix}" for prefix in ("", "wav/") for i in range(9) for suffix in ("", ".wav")}
    return [(line.text, line.speaker) for line in read_listing(saved(folder, content), known.__contains__).lines]


@pytest.mark.parametrize(
    ("content", "speaker"),
    [
        (f"audio_file|text|speaker_name\na1.wav|{RAIN}|花子", "花子"),
        (f"ファイル名,話者,セリフ\na1.wav,花子,{RAIN}", "花子"),
        (f"台本 第1話\nNo.,名前,台詞,音声ファイル,備考\n1,花子,{RAIN},a1.wav,明るく", "花子"),
        (f"id speaker text\na1 花子 {RAIN}", "花子"),
        (f"| file | text |\n|---|---|\n| a1 | {RAIN} |", ""),
        (f"file,speaker,whatever\na1,花子,{RAIN}", "花子"),
        (f"client_id\tpath\tsentence_id\tsentence\taccents\n\ta1.wav\tff\t{RAIN}\t", ""),
        (f"a1.wav|0|[JA]{RAIN}[JA]", "0"),
        (f"a1.wav|花子|JP|{RAIN}", "花子"),
        (f"a1.wav|花子|ja|{RAIN}", "花子"),
        (f"a1.wav|{RAIN}|花子", "花子"),
        (f"a1.wav\t花子\t{RAIN}", "花子"),
        (f"花子\ta1.wav\t{RAIN}", "花子"),
        (f"{RAIN}|a1.wav", ""),
        (f"a1,{RAIN},アメガフル。", ""),
        (f"a1,{RAIN},1.25", ""),
        (f"a1:{RAIN},アメガフル。", ""),
        (f"a1:{RAIN}\tアメガフル。", ""),
        (f"a1:{RAIN}, アメガフル。,checked", ""),
        ("// made by hand\n" + json.dumps({"path": "a1.wav", "text": RAIN}), ""),
        (f"a1 [00:00.000 --> 00:01.200] {RAIN}", ""),
        (json.dumps({"audio_filepath": "wav/a1.wav", "duration": 1.2, "text": RAIN}), ""),
        (json.dumps([{"audio": {"path": "a1.wav"}, "sentence": RAIN, "speaker_id": 0}], indent=1), "0"),
        (json.dumps({"a1": RAIN}), ""),
        (json.dumps({"a1": {"text": RAIN, "speaker": "花子"}}), "花子"),
    ],
)
def test_layouts(tmp_path, content, speaker):
    assert understood(tmp_path, content) == [(RAIN, speaker)]


@pytest.mark.parametrize(
    "line",
    [
        "a1:すみません,コーヒー。",
        "a1:私,コーヒー。",
        "a1|{北海道|ほっかいどう}へ。",
        "a1,値段は1,980円。",
        "a1 o\u0323 a\u0301",
    ],
)
def test_the_text_comes_back_whole(tmp_path, line):
    assert understood(tmp_path, line) == [(line[3:], "")]


def test_a_repeating_column_is_the_speaker(tmp_path):
    texts = ["はい", "いいえ,違う", "雨", "雪"]
    content = "\n".join(f"a{i},花子,{text}" for i, text in enumerate(texts))
    assert understood(tmp_path, content) == [(text, "花子") for text in texts]


@pytest.mark.parametrize("content", [f"a1,花子,{RAIN}", f"a1|{RAIN}|明るく読む。", f"file,foo,bar\na1,花子,{RAIN}"])
def test_an_ambiguous_layout_is_not_guessed(tmp_path, content):
    with pytest.raises(InputError, match=r"list:1: .*(names the columns|heading)"):
        understood(tmp_path, content)


def test_a_row_with_too_many_cells_fails_alone(tmp_path):
    lines = read_listing(saved(tmp_path, "id,text,speaker\na1,はい,そう,花子\na2,雨,花子")).lines
    assert [(line.text, bool(line.fault)) for line in lines] == [("", True), ("雨", False)]


@seeded
@given(
    st.lists(st.tuples(sentences, st.sampled_from(["", "花子", "mei"])), min_size=1, max_size=5),
    st.permutations(range(4)),
    st.sampled_from(["\t", ",", ";", "|", "json"]),
)
def test_any_table_with_a_header_comes_back(tmp_path_factory, rows, order, delimiter):
    table = [["path", "セリフ", "speaker", "memo"], *([f"a{i}.wav", *row, ""] for i, row in enumerate(rows))]
    header, *body = table = [[row[i] for i in order] for row in table]
    file = io.StringIO()
    if delimiter == "json":
        file.writelines(json.dumps(dict(zip(header, row, strict=True))) + "\n" for row in body)
    else:
        csv.writer(file, delimiter=delimiter).writerows(table)
    assert understood(tmp_path_factory.mktemp("list"), file.getvalue()) == rows


@seeded
@given(st.text('a1.,|\t:"{}[]->0 \n雨アtext', max_size=40))
def test_no_text_crashes_a_parser(tmp_path_factory, content):
    folder = tmp_path_factory.mktemp("list")
    for read in (read_listing, read_cues, lambda _: understood(folder, content)):
        try:
            read(saved(folder, content))
        except InputError as error:
            assert str(folder) in str(error)  # noqa: PT017 (it need not fail)


@seeded
@given(st.lists(st.tuples(st.integers(0, 10**7), st.integers(0, 10**7), sentences), min_size=1, max_size=4))
def test_subtitles_that_pysubs2_wrote(tmp_path_factory, events):
    import pysubs2

    file = pysubs2.SSAFile()
    file.events = [pysubs2.SSAEvent(10 * a, 10 * (a + b % 999), text=text) for a, b, text in sorted(events)]
    file.events = [event for event in file.events if event.end < 35_000_000]  # ASS ends at ten hours
    for kind in ("srt", "vtt", "ass") if file.events else ():
        cues = read_cues(saved(tmp_path_factory.mktemp("cues"), file.to_string(kind)))
        assert [(round(c.start * 1000), round(c.end * 1000), c.text) for c in cues] == [
            (event.start, event.end, event.text) for event in file.events
        ]


@pytest.mark.parametrize(
    "content",
    [
        "Detected language: Japanese\n[00:00.500 --> 00:01.200] 雨が\n[00:01.200 --> 01:00.000]  降る。",
        "[0.50s -> 1.20s] 雨が\n[1.20s -> 60.00s] 降る。",
        "1\n00:00:00,500 --> 00:00:01,200\n{\\an8}<i>雨が</i>\n2\n00:00:01,200 --> 00:01:00,000\n降る。\n",
        "WEBVTT\n\nNOTE a\n\nfirst\n00:00.500 --> 00:01.200 align:start\n雨が\n\n"
        "NOTE b\n\nnext\n00:01.200 --> 01:00.000\n降る。",
        "WEBVTT\n\n00:00.500 --> 00:01.200\n \n雨<00:00.900><c>が</c>\n\n00:01.200 --> 01:00.000\n雨が\n降る。",
        "start\tend\ttext\n500\t1200\t雨が\n1200\t60000\t降る。",
        '{"text": "", "segments": [{"start": 0.5, "end": 1.2, "text": " 雨が"},'
        ' {"start": 1.2, "end": 60, "text": "降る。"}]}',
        '{"chunks": [{"timestamp": [0.5, 1.2], "text": "雨が"}, {"timestamp": [1.2, 60], "text": "降る。"}]}',
    ],
)  # fmt: skip
def test_cues(tmp_path, content):
    cues = read_cues(saved(tmp_path, content))
    assert [cue._replace(place="") for cue in cues] == [Cue(0.5, 1.2, "雨が"), Cue(1.2, 60, "降る。")]


def test_a_sidecar_keeps_its_ruby_and_its_voice(tmp_path):
    path = saved(tmp_path, "WEBVTT\n\n00:00.000 --> 00:01.000\n<v 花子><ruby>魂<rt>たま</rt></ruby>&amp;雨", "a.vtt")
    assert read_sidecar(path, "a")[2:4] == ("｜魂《たま》&雨", "花子")
