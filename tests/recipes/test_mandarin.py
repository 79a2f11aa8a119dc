"""A Mandarin recipe on a few recordings of the Baker corpus, whose speaker no shipped model has heard."""

import json

import pytest
from browser import Browser
from editing import Tab, served
from support import run

import inritsu
from inritsu.formats.baker import BakerLabel, read_labels
from inritsu.languages.marking import to_text
from inritsu_lab.mandarin import baker


@pytest.fixture(scope="module")
def reference(corpora):
    return dict(list(baker.recorded(corpora / "baker")[0].items())[:12])


@pytest.fixture(scope="module")
def recipe(corpora, head, reference, tmp_path_factory):
    folder = tmp_path_factory.mktemp("mandarin")
    (folder / "audio").mkdir()
    for name in reference:
        (folder / "audio" / f"{name}.flac").symlink_to(corpora / "baker/audio" / f"{name}.flac")
    lines = (f"{name} {baker.transcript(label)}\n" for name, label in reference.items())
    (folder / "text").write_text("".join(lines), encoding="utf-8")
    run("inritsu", "init", folder / "recipe", "--audio", folder / "audio", "--text", folder / "text", "--lang", "zh")
    run(folder / "recipe/run.sh", "--nj", "1")
    return folder / "recipe"


def test_the_labels_agree_with_the_corpus_and_with_each_other(recipe, reference):
    found = read_labels(recipe / "out/pinyin.txt")
    scores = baker.scores(reference, found)
    assert scores["syllables"] > 0.965
    assert scores["#1"] > 0.8
    for record in map(json.loads, (recipe / "out/labels.jsonl").read_text(encoding="utf-8").splitlines()):
        syllables = record["morae"]
        assert [one["text"] for one in syllables] == found[record["id"]].syllables
        finals = {phone["mora"]: phone["phone"] for phone in record["phones"] if phone["phone"] != "er5"}
        assert all(finals[i][-1] == str(one["tone"]) == one["text"][-1] for i, one in enumerate(syllables))
        assert record["measures"]["least_confidence"] == min(one["confidence"] for one in syllables)
        grid = (recipe / "out/textgrid" / f"{record['id']}.TextGrid").read_text(encoding="utf-8")
        assert all(f'"{one["text"]}"' in grid for one in syllables)


def test_one_file_gives_the_same_form(corpora, recipe, reference):
    name, label = next(iter(reference.items()))
    labels = inritsu.label(corpora / "baker/audio" / f"{name}.flac", baker.transcript(label), recipe=recipe)
    assert labels.pinyin in (recipe / "out/pinyin.txt").read_text(encoding="utf-8")


def test_given_labels_stand_and_teach_until_they_are_taken_away(recipe, reference, tmp_path):
    before = read_labels(recipe / "out/pinyin.txt")
    flat = {
        name: BakerLabel(label.text.replace("#2", "#1"), label.syllables) for name, label in list(reference.items())[:8]
    }
    (path := tmp_path / "labels.txt").write_text("\n".join(one.lines(name) for name, one in flat.items()), "utf-8")
    run(recipe / "run.sh", "--nj", "1", "--stage", "5", "--labels", path)
    after = read_labels(recipe / "out/pinyin.txt")
    assert {name: after[name] for name in flat} == flat
    phrases = [sum(labels[name].text.count("#2") for name in before.keys() - flat) for labels in (before, after)]
    assert phrases[1] < phrases[0]
    run(recipe / "run.sh", "--nj", "1", "--stage", "5")
    assert read_labels(recipe / "out/pinyin.txt") == before


def test_a_tone_and_a_break_that_are_marked_in_the_editor_reach_the_exports(recipe, reference):
    name, tab, before = next(iter(reference)), Tab(recipe), read_labels(recipe / "out/pinyin.txt")
    unmarked = "-" * (len(tab.entry(name)["marks"]) - 1)
    tab.edit(name, "give", given=to_text([4 + 8 * 3]) + unmarked)
    assert (tab.entry(name)["phones"][0][-1], tab.entry(name)["confidence"][0]) == ("4", 1)
    run(recipe / "run.sh", "--nj", "1", "--stage", "5")
    after = read_labels(recipe / "out/pinyin.txt")
    text, (first, *others) = before[name]
    assert after == before | {name: BakerLabel(f"{text[0]}#3{text[1:]}", [f"{first[:-1]}4", *others])}


def test_one_key_sets_a_tone_and_another_a_break(recipe, tmp_path):
    with served(recipe) as address, Browser(tmp_path) as browser:
        browser.open(address)
        for key, drawn in (("5", "5"), ("9", "5 #3")):
            browser.press(key)
            browser.wait(
                f"document.querySelector('.current .phrase.trusted + text')?.textContent.startsWith('{drawn}')"
            )
