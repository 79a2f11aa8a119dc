"""A corpus in another language with no encoder, so that Rendel's aligner learns it. eSpeak NG speaks it."""

import csv
import shutil

import pytest
import soundfile
from support import ROOT, run

from inritsu.align.phones import PhoneSet, choose_phone_set
from inritsu.formats.textgrid import read_tiers
from inritsu.languages import get_language

pytestmark = pytest.mark.skipif(not shutil.which("espeak-ng"), reason="needs eSpeak NG")


def test_english_with_a_lexicon_to_ljspeech(tmp_path):
    names = ["Dr. Lee", "Inritsu", "The zorblat", "My sister"]
    texts = [
        f"{name} paid ${i + 2} for {thing}."
        for name in names
        for i, thing in enumerate(["fish", "a ticket", "some blue shoes", "the long red rope"])
    ]
    (wav := tmp_path / "wav").mkdir()
    for i, text in enumerate(texts):
        run("espeak-ng", "-v", "en-us", "-s", 120, "-w", wav / f"a{i:02}.wav", text.replace("Dr.", "Doctor"))
    (tmp_path / "text").write_text("".join(f"a{i:02} {text}\n" for i, text in enumerate(texts)))
    (tmp_path / "lexicon").write_text("inritsu IH1 N R IH0 T S UW0\n")
    recipe = tmp_path / "recipe"
    run(
        "inritsu",
        "init",
        recipe,
        "--audio",
        wav,
        "--text",
        tmp_path / "text",
        "--lang",
        "en",
        "--lexicon",
        tmp_path / "lexicon",
    )
    (recipe / "conf/align.conf").write_text("--encoder=none\n--flat-iterations=3\n--iterations=1\n")
    run(recipe / "run.sh", "--nj", 1)

    tiers = read_tiers(recipe / "out/textgrid/a00.TextGrid")
    assert [word for _, _, word in tiers["word"] if word] == ["Dr.", "Lee", "paid", "$2", "for", "fish"]
    unknown = (recipe / "out/unknown_words.tsv").read_text().splitlines()
    assert [line.split("\t")[:2] for line in unknown] == [["word", "count"], ["zorblat", "4"]]
    rows = list(csv.reader((recipe / "out/metadata.csv").read_text().splitlines(), delimiter="|"))
    assert [row[1] for row in rows] == texts
    assert rows[4][2] == "Inritsu paid two dollars for fish."
    clip = soundfile.info(recipe / "out/wavs/a04.wav")
    assert (clip.samplerate, clip.channels, clip.frames) == (22050, 1, soundfile.info(wav / "a04.wav").frames)


@pytest.mark.parametrize(
    ("code", "text", "alike"),
    [
        ("zh", "妈妈骑马去买 iPhone。", ("a1", "a3")),
        ("en", "Above us.", ("AH0", "AH1")),
        ("de", "Das Wasser hat Durst.", ("a", "ˈa")),
    ],
)
def test_a_phone_has_one_model_whatever_its_stress_or_tone(code, text, alike):
    transcript = get_language(code).front_end(None, None)(text)
    phones = choose_phone_set([PhoneSet.read(path) for path in (ROOT / "conf/phones").glob("*.txt")], [transcript])
    assert all(phones.sound(phone.symbol) for word in transcript.words for phone in word.phones)
    assert phones.sound(alike[0]) == phones.sound(alike[1]) is not None
    assert code == "de" or not phones.members("unclassified")
