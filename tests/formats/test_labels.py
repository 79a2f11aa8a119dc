from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from praatio import textgrid as praat
from support import as_json, label, token_strings

from inritsu.errors import InputError
from inritsu.formats import ctm, espnet, hts, kana_labels, toolkits
from inritsu.formats.labels import Labels
from inritsu.formats.segmentation import read_segmentation
from inritsu.formats.textgrid import accent_tiers, read_accents, to_textgrid
from inritsu.kaldi.config import load_config
from inritsu.storage.files import write_lines

EXAMPLE = label("^ a [ m e r i k a n o # j i [ d o ] o sh a _ d e ] s U ?")
EXPORT = load_config(toolkits.ExportConfig, "export.conf")


def write_textgrid(path, utterance):
    path.write_text(to_textgrid(accent_tiers(utterance), utterance.duration), encoding="utf-8")


def no_codes(word):
    return "xx", "xx", "xx"


def test_the_example_in_each_form():
    assert kana_labels.to_voicevox(EXAMPLE) == "アメリカノ'/ジド'オシャ、デ'_ス？"
    assert kana_labels.to_symbols(EXAMPLE) == "^ア[メリカノ#ジ[ド]オシャ_デ]ス?$"
    phones, tones = zip(*toolkits.phones_and_tones(label("^ a ] cl t a _ k i [ i $")), strict=True)
    assert (" ".join(phones), "".join(map(str, tones))) == ("_ a q t a , k i i . _", "01000000100")
    record = as_json(EXAMPLE)
    assert [(phrase["morae"], phrase["type"]) for phrase in record["phrases"]] == [
        ([0, 5], 0),
        ([5, 9], 2),
        ([9, 11], 1),
    ]


@given(token_strings())
def test_every_form_that_labels_are_read_from_round_trips(tmp_path_factory, tokens):
    folder, utterance = tmp_path_factory.mktemp("labels"), label(tokens)
    lines = [f"espnet {tokens}", f"jsut: {tokens.replace(' ', '-')}", f"voicevox {kana_labels.to_voicevox(utterance)}"]
    write_lines(folder / "list.txt", [*lines, f"symbols: {kana_labels.to_symbols(utterance)}"])
    write_lines(folder / "full.lab", hts.with_times(utterance, hts.full_contexts(utterance, no_codes)))
    write_textgrid(folder / "praat.TextGrid", utterance)
    labels = Labels(folder)
    assert len(labels) == 6
    assert {" ".join(espnet.to_tokens(one)) for one in labels.values()} == {tokens}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a ^ k x a $", r'l.txt:1: "k x" is not a mora'),
        ("a ^ a ] m e ] g a $", "more than one nucleus"),
        ("a", "no morae"),
        ("a 雨ガ'", "neither kana nor a mark"),
        ("a ^ a $\na ^ i $", "l.txt:2: a second label"),
    ],
)
def test_a_bad_label_spoils_only_itself(tmp_path, line, message):
    write_lines(tmp_path / "l.txt", [line, "b ^ a $"])
    labels = Labels(tmp_path / "l.txt")
    assert labels.tokens("b") == ["^", "a", "$"]
    with pytest.raises(InputError, match=message):
        labels["a"]


@given(token_strings(), st.sampled_from([(22050, 256), (48000, 600), (16000, 1000)]), st.booleans())
def test_durations_sum_to_the_frame_count(tokens, framing, centred):
    utterance, (rate, hop) = label(tokens), framing
    durations = toolkits.frame_durations(utterance, replace(EXPORT, rate=rate, hop=hop, centred=centred))
    phones = utterance.timed_phones()
    assert (len(durations), sum(durations)) == (len(phones), round(utterance.duration * rate) // hop + centred)
    assert min(durations) >= (sum(durations) >= len(phones))
    if hop / rate < 0.05:
        assert all(abs(n - (p.end - p.start) * rate / hop) <= 2 for n, p in zip(durations, phones, strict=True))


def test_a_textgrid_corrected_and_saved_as_praat_does(tmp_path):
    write_textgrid(path := tmp_path / "a.TextGrid", EXAMPLE)
    grid = praat.openTextgrid(str(path), includeEmptyIntervals=False)
    first, second, third = grid.getTier("phrase").entries
    grid.replaceTier(
        "phrase", praat.IntervalTier("phrase", [(first.start, second.end, "アメリカノジドオシャ/7"), third])
    )
    grid.save(str(path), "short_textgrid", includeBlankSpaces=True)
    path.write_bytes(path.read_text(encoding="utf-8").encode("utf-16"))
    assert [phrase[:4] for phrase in read_accents(path).phrases] == [(0, 9, 7, True), (9, 11, 1, True)]


def test_segmentations_in_each_form(tmp_path):
    phones = EXAMPLE.timed_phones()
    write_textgrid(tmp_path / "a.TextGrid", EXAMPLE)
    write_lines(tmp_path / "mono.lab", hts.mono_labels(EXAMPLE))
    write_lines(tmp_path / "full.lab", hts.with_times(EXAMPLE, hts.full_contexts(EXAMPLE, no_codes)))
    write_lines(tmp_path / "seconds.lab", (f"{p.start} {p.end} {p.symbol}" for p in phones))
    write_lines(tmp_path / "a.PHN", (f"{round(p.start * 16000)} {round(p.end * 16000)} {p.symbol}" for p in phones))
    for path in tmp_path.iterdir():
        assert read_segmentation(path, EXAMPLE.duration) == phones
    with pytest.raises(InputError, match="check its units"):
        read_segmentation(tmp_path / "mono.lab", 60)


def test_jsut_labels_files_keep_every_field_that_they_fill(corpora):
    folder = corpora / "jsut" / "jsut-label"
    symbols = dict(line.split(": ") for line in (folder / "e2e_symbol/katakana.yaml").read_text("utf-8").splitlines())
    paths = sorted(folder.glob("labels/basic5000/*.lab"))
    assert len(paths) >= 4460
    for path in paths:
        utterance = hts.read_full_contexts(path)
        written = hts.with_times(utterance, hts.full_contexts(utterance, no_codes, dialect="jsut-label"))
        assert written == path.read_text().splitlines()
        in_kana = kana_labels.from_kana(symbols[path.stem])
        assert (kana_labels.to_symbols(in_kana), in_kana.phrases) == (symbols[path.stem], utterance.phrases)


def test_voicevox_has_no_mora_for_fyu():
    assert kana_labels.to_voicevox(label("^ fy u ] u j o N # kw a $")) == "ヒュ'ウジョン/クヮ'"


@given(token_strings(), st.sampled_from([5, 12.5, 11.61, 80]), st.floats(0.6, 1.4))
def test_labels_on_frames_lose_none_when_each_phone_is_rounded_down(tokens, shift, stretch):
    """That is how nnmnkwii counts a phone's frames."""
    edges = [0, *(round(phone.end * stretch, 3) for phone in label(tokens).timed_phones())]
    utterance = replace(label(tokens).retimed(edges), duration=edges[-1])
    framed, ticks = toolkits.on_frames(utterance, replace(EXPORT, frame_shift=shift)), round(shift * 10_000)
    lines = hts.with_times(framed, hts.full_contexts(utterance, no_codes))
    spans = [tuple(map(int, line.split()[:2])) for line in lines]
    frames = [(end - start) // ticks for start, end in spans]
    assert sum(frames) == round(utterance.duration * hts.TICKS) // ticks
    assert min(frames) >= (sum(frames) >= len(frames))
    if shift < 20:
        assert all(
            abs(start - edge * hts.TICKS) <= ticks / 2 + 1 for (start, _), edge in zip(spans, edges, strict=False)
        )
    assert toolkits.on_frames(utterance, EXPORT) == utterance


@pytest.mark.parametrize(
    ("tokens", "durations"),
    [
        ("^ a ] k i _ e # o ?", "10 1 0 2 3 20 4 0 5 30 0"),
        ("^ a ] k i ? # e # o ? $", "10 1 0 2 23 0 0 4 0 5 0 30 0"),  # jsut-label's rises, and no pause
        ("^ a ] N _ e _ o $", "10 1 0 5 20 4 0 5 30 0"),  # another reading, and a pause that was not heard
    ],
)
def test_espnet_gets_a_duration_for_each_token_and_its_end(tokens, durations):
    found = espnet.token_durations(tokens.split(), label("^ a ] k I _ e # o ?"), [10, 1, 2, 3, 20, 4, 5, 30])
    assert " ".join(map(str, found)) == durations


@given(token_strings(), token_strings())
def test_token_durations_keep_their_sum_whatever_the_label(written, heard):
    frames = toolkits.frame_durations(label(heard), EXPORT)
    durations = espnet.token_durations(written.split(), label(heard), frames)
    assert (len(durations), sum(durations), durations[-1]) == (len(written.split()) + 1, sum(frames), 0)


def test_words_come_out_as_the_user_spelled_them():
    first, second, third = EXAMPLE.words
    utterance = replace(EXAMPLE, words=(first._replace(spelling="2024"), second._replace(spelling=""), third))
    record = as_json(utterance)
    assert [(word["text"], word["morae"]) for word in record["words"]] == [("2024", [0, 9]), ("語", [9, 11])]
    assert [line.split()[-1] for line in ctm.word_lines("a", utterance)] == ["2024", "語"]
    assert [text for *_, text in accent_tiers(utterance)["word"]] == ["2024", "語"]
    assert record["fit"] is None  # no model has checked it
