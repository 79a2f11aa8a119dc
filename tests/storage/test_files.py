import numpy as np
import pytest

from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.signal.pitch import PitchConfig
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import write_lines, write_tsv
from inritsu.storage.models import load_model, save_model


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp932", "euc_jp", "iso2022_jp"])
def test_japanese_encodings(tmp_path, encoding):
    (tmp_path / "t").write_bytes("a 今日は雨です。\r\n\r\nb　ソフト\r\n".encode(encoding))
    assert list(read_lines(tmp_path / "t")) == [
        (f"{tmp_path}/t:1", "a 今日は雨です。"),
        (f"{tmp_path}/t:3", "b　ソフト"),
    ]


@pytest.mark.parametrize("raw", ["¿Qué año?".encode("latin-1"), "¿Que\u0301 an\u0303o?".encode()])
def test_spanish_encodings(tmp_path, raw):
    (tmp_path / "t").write_bytes(raw)
    assert [line for _, line in read_lines(tmp_path / "t")] == ["¿Qué año?"]


@pytest.mark.parametrize(
    "raw", ["a\nb привет".encode("cp1251"), "a\nb".encode("utf-16-le"), "a 雨が降る".encode("gbk")]
)
def test_an_unknown_encoding_is_not_guessed(tmp_path, raw):
    (tmp_path / "t").write_bytes(raw)
    with pytest.raises(InputError, match="save the file as UTF-8"):
        list(read_lines(tmp_path / "t"))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("a1 今天天气很好。", "gbk"),
        ("a1|你好\na2|大桥在冬天倒塌了", "gb18030"),
        ("a1 今天天氣很好，我們去看電影。", "big5"),
    ],
)
def test_chinese_is_read_in_its_older_encodings(tmp_path, text, encoding):
    (tmp_path / "t").write_bytes(text.encode(encoding))
    assert [line for _, line in read_lines(tmp_path / "t")] == text.splitlines()


@pytest.mark.parametrize(("text", "encoding"), [("오늘은 날씨가 좋습니다", "euc_kr"), ("東京特許許可局", "euc_jp")])
def test_other_double_byte_text_is_not_taken_for_chinese(tmp_path, text, encoding):
    (tmp_path / "t").write_bytes(text.encode(encoding))
    with pytest.raises(InputError, match="save the file as UTF-8"):
        list(read_lines(tmp_path / "t"))


def test_a_failed_write_leaves_the_old_file(tmp_path):
    write_lines(tmp_path / "f", ["old"])
    with pytest.raises(ZeroDivisionError):
        write_lines(tmp_path / "f", (str(1 / n) for n in (1, 0)))
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("f", "old\n")]


def test_cells_stay_text_in_a_spreadsheet(tmp_path):
    write_tsv(tmp_path / "t", ["id", "why"], [["=1+1", "a\tb\nc"]])
    assert (tmp_path / "t").read_text() == "id\twhy\n'=1+1\ta b c\n"


def test_settings_override_defaults(tmp_path):
    (tmp_path / "pitch.conf").write_text("--tracker=swipe  # slower\n--repair-octaves = false\n")
    assert load_config(PitchConfig, "pitch.conf", tmp_path) == PitchConfig("swipe", 0, 0, False)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--traker=dio", r"pitch.conf:1: .*closest: --tracker"),
        ("--tracker=yin", "one of nccf, rapt, swipe, dio, harvest"),
        ("--min-f0=low", "must be a number"),
        ("--min-f0=500\n--max-f0=100", "min-f0 < max-f0"),
        ("tracker: dio", "--name=value"),
    ],
)
def test_bad_settings(tmp_path, line, message):
    (tmp_path / "pitch.conf").write_text(line)
    with pytest.raises(InputError, match=message):
        load_config(PitchConfig, "pitch.conf", tmp_path)


def test_models_carry_their_kind_and_version(tmp_path):
    save_model(tmp_path / "m", "aligner", 2, {"名": 1}, {"a": np.arange(3)})
    header, arrays = load_model(tmp_path / "m", "aligner", 3)
    assert (header["名"], arrays["a"].tolist()) == (1, [0, 1, 2])
    for kind, version, message in [("aligner", 1, "newer inritsu"), ("voice", 2, "not the voice")]:
        with pytest.raises(InputError, match=message):
            load_model(tmp_path / "m", kind, version)


def test_a_pickle_is_never_loaded(tmp_path):
    np.savez(tmp_path / "m.npz", header=np.array([{"kind": "aligner"}], object))
    with pytest.raises(InputError, match="not a model"):
        load_model(tmp_path / "m.npz", "aligner", 1)
