"""Scripts as people bring them: plays, rolling and wrapped captions, Aozora Bunko's books, and documents."""

import io
import textwrap
import zipfile
from itertools import pairwise

import openpyxl
import pytest

from inritsu.errors import InputError
from inritsu.formats.script import read_script
from inritsu.formats.textgrid import to_textgrid
from inritsu.formats.transcripts import read_transcripts

LINES = [
    "今朝は霧が深くて、遠くの山が見えなかった。",
    "駅前の本屋で雑誌を二冊買いました。",
    "明日の会議は何時から始まりますか？",
    "冷たい風が吹いて木の葉が落ちる。",
    "この道をまっすぐ行くと海に出るよ。",
    "夕飯の前に宿題を終わらせてください。",
]
BARE = [line.rstrip("。？").replace("、", "") for line in LINES]


def read(tmp_path, content, name="script.txt"):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_script(tmp_path / name)


def needed(sentences):
    return [sentence.text for sentence in sentences if not sentence.optional]


def srt(cues):
    times = [f"00:{2 * i // 60:02}:{2 * i % 60:02},000" for i in range(len(cues) + 1)]
    return "".join(f"{i + 1}\n{times[i]} --> {times[i + 1]}\n{cue}\n\n" for i, cue in enumerate(cues))


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in members.items():
            archive.writestr(zipfile.ZipInfo(name), text)  # dated 1980, so that every worker names a test alike
    return buffer.getvalue()


@pytest.mark.parametrize("names", [("葵", "凛"), ("猫", "魔王"), ("さくら", "村人A"), ("店の主人", "ミク")])
@pytest.mark.parametrize(
    "form",
    [
        "{}：{}",
        "{}: {}",
        "{}\n{}",
        "【{}】\n{}\n",
        "【{}】{}",
        "{}「{}」",
        "{}（小声で）：{}",
        "{},{}",
        "{}\t{}",
        "{}　{}",
        '"{}","{}"',
    ],
)
def test_a_label_that_heads_many_lines_is_a_speaker(tmp_path, form, names):
    turns = list(zip(names * 3, LINES, strict=True))
    found = read(tmp_path, "\n".join(form.format(*turn) for turn in turns))
    assert [(one.speaker, one.text) for one in found] == turns


@pytest.mark.parametrize(
    ("form", "name"), [("[{}]: {}", "SPEAKER_0{}"), ("({}) {}", "speaker {}"), ("{}: {}", "SPEAKER_0{}")]
)
@pytest.mark.parametrize("container", ["\n".join, srt])
def test_the_speakers_of_recognisers(tmp_path, form, name, container):
    turns = [(name.format(i % 2), line) for i, line in enumerate(LINES)]
    found = read(tmp_path, container([form.format(*turn) for turn in turns]))
    assert [(one.speaker, one.text) for one in found] == turns


@pytest.mark.parametrize(("header", "row"), [("話者,セリフ", "{0},{1}"), ("text\t備考\tspeaker", "{1}\tメモ\t{0}")])
def test_a_table_of_speakers_needs_no_ids(tmp_path, header, row):
    turns = list(zip("葵凛猫葵凛犬", LINES, strict=True))
    found = read(tmp_path, "\n".join([header, *(row.format(*turn) for turn in turns)]))
    assert [(one.speaker, one.text) for one in found] == turns


def test_a_play_with_a_title_directions_and_one_who_speaks_once(tmp_path):
    play = f"霧の朝\n第一幕\n○駅前（朝）\n葵：{LINES[0]}\n{LINES[1]}\n"
    play += f"（二人、歩き出す）\n凛：{LINES[2]}\n葵：{LINES[3]}\n店員：{LINES[4]}"
    found = [(one.speaker, one.text) for one in read(tmp_path, play) if not one.optional]
    assert found == list(zip(["葵", "葵", "凛", "葵", "店員"], LINES, strict=False))


@pytest.mark.parametrize(
    "lines",
    [
        ["はい", "雨が降る", "はい", "風が吹く", "はい", "雪が積もる"],
        ["彼は「行こう」", "彼は「待って」", *LINES[:2]],
        ["テーマ：環境について。", *LINES],
        ["10:30に会う。", "10:45に出る。"],
    ],
)
def test_prose_has_no_speakers(tmp_path, lines):
    assert [(one.speaker, one.text, one.optional) for one in read(tmp_path, "\n".join(lines))] == [
        ("", x, False) for x in lines
    ]


@pytest.mark.parametrize("lines", [LINES, BARE])
@pytest.mark.parametrize(
    "cues",
    [
        lambda lines: [lines[0], *(f"{a}\n{b}" for a, b in pairwise(lines))],
        lambda lines: ["\n".join(lines[max(i - 2, 0) : i + 1]) for i in range(len(lines))],
        lambda lines: [f"{x[:i]}<u>{x[i : i + 4]}</u>{x[i + 4 :]}" for x in lines for i in range(0, len(x), 4)],
        lambda lines: [x[: i + 6] for x in lines for i in range(0, len(x), 6)],
    ],
)
def test_rolling_captions_give_each_sentence_once(tmp_path, cues, lines):
    assert needed(read(tmp_path, srt(cues(lines)), "a.srt")) == lines


def test_a_line_that_is_said_twice_stays_twice(tmp_path):
    assert needed(read(tmp_path, srt([LINES[0], *LINES]), "a.srt")) == [LINES[0], *LINES]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (srt(LINES[:3] + BARE[3:]), LINES[:3] + BARE[3:]),
        (srt(BARE[:3] + LINES[3:]), BARE[:3] + LINES[3:]),
        (" ".join(BARE), BARE),
        (srt(textwrap.wrap("".join(BARE), 14)), BARE),
        (srt([part for line in BARE for part in textwrap.wrap(line, 14)]), BARE),
        (srt(["\n".join(textwrap.wrap(line, 7)) for line in LINES[:1]]), LINES[:1]),
        ("\n".join(textwrap.wrap("".join(BARE), 14)), BARE),
        ("\n".join(textwrap.wrap("".join(LINES), 14)), LINES),
        (srt([" ".join(line) for line in LINES]), LINES),
    ],
)
def test_sentences_are_found_without_their_stops(tmp_path, text, wanted):
    assert [one.replace(" ", "") for one in needed(read(tmp_path, text))] == wanted


def test_a_book_from_aozora_bunko(tmp_path):
    book = [
        "霧の朝", "山田一郎", "", "-" * 55, "【テキスト中に現れる記号について】", "《》：ルビ", "（例）霧《きり》",
        "-" * 55, "［＃８字下げ］朝の部［＃「朝の部」は中見出し］", "［＃ここから２字下げ］",
        f"　{LINES[0]}草を※［＃「てへん＋劣」、第3水準1-84-77］る。",
        "底本：「霧の朝」架空書房", "入力：甲", "このファイルは、ボランティアの皆さんが作りました。",
    ]  # fmt: skip
    found = read(tmp_path, "\r\n".join(book).encode("cp932"))
    assert [one.text for one in found if one.optional] == ["霧の朝", "山田一郎", "朝の部"]
    assert needed(found) == [LINES[0], "草を挘る。"]


def test_word(tmp_path):
    def run(text, tag="t"):
        return f"<w:r><w:{tag}>{text}</w:{tag}></w:r>"

    space = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    field = run(r'EQ \* jc2 \* "Font:明朝" \o\ad(\s\up 9(', "instrText") + run("うみ),海)", "instrText")
    paragraphs = [
        run(LINES[0][:4]) + f"<w:del>{run('消した', 'delText')}</w:del><w:ins>{run(LINES[0][4:])}</w:ins>",
        f'<w:pPr><w:pStyle w:val="1"/></w:pPr>{run("海辺の町")}',
        f"<w:r><w:ruby><w:rt>{run('そら')}</w:rt><w:rubyBase>{run('空')}</w:rubyBase></w:ruby></w:r>{run('と')}{field}"
        + run("だ。") + run(" PAGE ", "instrText"),
    ]  # fmt: skip
    document = f"<w:document {space}><w:body>{''.join(f'<w:p>{p}</w:p>' for p in paragraphs)}</w:body></w:document>"
    styles = f'<w:styles {space}><w:style w:styleId="1"><w:name w:val="heading 1"/></w:style></w:styles>'
    found = read(tmp_path, zipped({"word/document.xml": document, "word/styles.xml": styles}), "a.docx")
    assert needed(found) == [LINES[0], "｜空《そら》と｜海《うみ》だ。"]


def test_excel_as_a_script_and_as_a_list(tmp_path):
    book = openpyxl.Workbook()
    for row in [("ID", "話者", "セリフ"), (1, "葵", LINES[0]), (), (2, "凛", LINES[1])]:
        book.active.append(row)
    for cell in book.active["A"]:
        cell.number_format = "000"
    book.save(tmp_path / "a.xlsx")
    wanted = [("001", "葵", LINES[0]), ("002", "凛", LINES[1])]
    assert [(one.id, one.speaker, one.text) for one in read_script(tmp_path / "a.xlsx")] == wanted
    assert [(one.name, one.speaker, one.text) for one in read_transcripts(tmp_path / "a.xlsx")] == wanted


def test_epub_in_the_order_of_its_spine(tmp_path):
    items = (
        '<item id="a" href="a.xhtml"/><item id="b" href="b%201.xhtml"/><item id="n" href="n.xhtml" properties="nav"/>'
    )
    spine = '<itemref idref="n"/><itemref idref="b"/><itemref idref="a"/>'
    members = {
        "META-INF/container.xml": '<container><rootfiles><rootfile full-path="O/p.opf"/></rootfiles></container>',
        "O/p.opf": f'<package xmlns="http://www.idpf.org/2007/opf"><manifest>{items}</manifest><spine>{spine}</spine></package>',
        "O/a.xhtml": "<h2>海辺の町</h2><p><ruby>空<rp>(</rp><rt>そら</rt><rp>)</rp></ruby>が\n  青い。</p>",
        "O/b 1.xhtml": f"<html><head><title>題。</title></head><body><p>{LINES[0]}<br/>{LINES[1]}</p></body></html>",
    }
    assert needed(read(tmp_path, zipped(members), "a.epub")) == [*LINES[:2], "｜空《そら》が青い。"]


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b"%PDF-1.7\n\xe2\xe3", "PDF"),
        (rb"{\rtf1\ansi \'89\'4a}", "RTF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.doc"),
        (zipped({"content.xml": ""}), "OpenDocument"),
        (zipped({"word/document.xml": "<w"}), "damaged"),
        (zipped({"xl/workbook.xml": ""})[:30], "damaged"),
    ],
)
def test_other_documents_are_refused_by_name(tmp_path, content, named):
    with pytest.raises(InputError, match=named):
        read(tmp_path, content)


def test_a_textgrid_with_a_tier_for_each_speaker(tmp_path):
    tiers = {"葵": [(0, 2, LINES[0]), (4, 6, LINES[2])], "凛": [(2, 4, LINES[1])], "words": [(0, 1, "今朝")]}
    found = read(tmp_path, to_textgrid(tiers, 6), "a.TextGrid")
    assert [(one.speaker, one.text, one.hint) for one in found] == [
        ("葵", LINES[0], (0, 2)), ("凛", LINES[1], (2, 4)), ("葵", LINES[2], (4, 6)),
    ]  # fmt: skip


@pytest.mark.parametrize("ruby", ["<ruby>空<rt.small>そら</rt></ruby>", "<ruby.big><rb>空</rb><rt><c>そら</c></ruby>"])
def test_webvtt_ruby_with_classes(tmp_path, ruby):
    assert needed(read(tmp_path, f"WEBVTT\n\n00:01.000 --> 00:02.000\n{ruby}だ。\n")) == ["｜空《そら》だ。"]
