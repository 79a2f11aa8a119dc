import json
import re
from pathlib import Path

import numpy as np
from browser import Browser
from support import ROOT, label

from inritsu.align.check import FitMeasures
from inritsu.exports.selection import Bound
from inritsu.findings import Finding
from inritsu.languages import LANGUAGES, get_language
from inritsu.measures import accent_confidence
from inritsu.measures.transcript_fit import from_misfit, usual_misfit
from inritsu.record import Record
from inritsu.review import cards, page
from inritsu.review.filters import SOUNDS, Choice, searched, with_word
from inritsu.review.summary import summarised
from inritsu.storage.files import write_lines
from inritsu.workspace.tiers import DRAWING, F0, FINDINGS, MEASURES, REFINED

UTTERANCE = label("^ a [ m e o # k a ] u _ n e $")


def test_users_text_stays_text_and_only_one_page_of_many_is_drawn(tmp_path):
    text = "</script><img src=x onerror='window.ran=1'><!-- {{title}} \u2028"
    findings = [Finding("left_out", values={"reason": text}), Finding("suggestion", values={"text": f"{text}!"})]
    record = Record("<b>", text, text, duration=2.5).with_tier(FINDINGS, findings).with_tier(REFINED, UTTERANCE)
    japanese = get_language("ja")
    record = record.with_tier(DRAWING, cards.drawing(record.with_tier(F0, np.full(200, 150.0)), japanese))
    one = cards.card(record, japanese) | {"audio": ("a.wav", 0), "trusted": False, "confidence": [0.9] * 3}
    entries = [one, *(one | {"id": f"u{i}", "speaker": "s", "text": "雨"} for i in range(9999))]
    settings = page.settings_of(japanese) | {"key": "key", "measures": {}, "corpus": summarised([record], japanese)}
    write_lines(tmp_path / "report.html", page.page(text, settings, entries))
    with Browser(tmp_path) as browser:
        browser.open(tmp_path / "report.html")
        assert [browser.texts(selector)[0] for selector in ("h1", ".text", ".reason", ".share span")] == [text] * 4
        assert browser.run("[window.ran ?? 0, document.images.length, $('list').children.length]") == [0, 0, 20]
        browser.click("#next")
        browser.press("ArrowUp")
        assert browser.texts("#position") == ["1–20 of 10,000"]
        browser.press("ArrowRight", "ArrowRight", "ArrowRight", "s", "q")
        assert browser.run("labelLine(currentEntry(), currentEntry().marks)") == "^-a-[-m-e-o-k-a-]-u-?-_-n-e-$"
        browser.press("u", "u", "u", "r")
        assert browser.run("currentEntry().given") == "10020-"
        browser.press("u")
        assert browser.run("[edits.size, localStorage.length]") == [0, 0]
        assert browser.run("corpus.find({ show: 'all', speaker: $('speaker').options[1].value })") == ["<b>"]

        browser.press("c")
        browser.wait("$('checked').textContent === '1 of 10,000 checked'")
        for given, kept in (({}, 1), ({"given": one["marks"]}, 0)):  # the edit is forgotten once a run has taken it
            write_lines(tmp_path / "report.html", page.page(text, settings, [entries[19] | given]))
            browser.open(tmp_path / "report.html")
            assert browser.run("[edits.size, localStorage.length]") == [kept, kept]

        texts = ["The end", "He didn’t", "｜家《いえ》に", "ＨＥ said", "a (b)"]
        records = [Record(str(i), text=text) for i, text in enumerate(texts)]
        lines = json.dumps([{"id": one.id, "searched": searched(one.id, one.text)} for one in records])
        expected = {"he": "13", "didn't": "1", "DIDN’T": "1", "家に": "2", "いえ": "2", "th": "0", "(b": "4", "x": ""}
        for word, ids in expected.items():
            assert [one.id for one in with_word(records, word)] == list(ids)
            assert browser.run(f"withWord({lines}, {json.dumps(word)}).map((one) => one.id)") == list(ids)


def test_all_of_the_pages_words_are_in_japanese_too():
    script = page.script(served=True) + page.script(served=False)
    code = (
        script + "".join(page.page("", {})) + "".join(map(Path.read_text, (ROOT / "src/inritsu/editor").glob("*.py")))
    )
    patterns = (
        r"""\b(?:t|refusal|refusing|RefusalError)\(\s*(["'])(.+?)\1[,)]""",
        r'''command\("\w+", \[.*?"\], (")(.+?)"''',
        r'''(=> |data-text=|data-label=)"([A-Z▶].+?)"''',
    )
    said = [text for pattern in patterns for _, text in re.findall(pattern, code)]
    markings = filter(None, (get_language(code).marking for code in LANGUAGES))
    said += [mark.help for marking in markings for mark in marking.marks]
    assert len(said) > 100
    assert [text for text in said if f'"{text}":' not in script and f"'{text}':" not in script] == []


def test_each_bar_of_the_summary_selects_what_it_counts():
    rng, japanese = np.random.default_rng(0), get_language("ja")
    kinds = [[], [], [Finding("loud_noise")], [Finding("suspect_transcript"), Finding("loud_noise")]]
    records = [
        Record(str(i), "ab"[i % 2], "雨", duration=6.0, status="dropped" * (i == 0))
        .with_tier(MEASURES, {"new": None if i == 5 else round(rng.normal(), 1), "flat": 1.0})
        .with_tier(FINDINGS, kinds[i % 4])
        .with_tier(SOUNDS, "ア ヌ" if i < 3 else "ア")
        for i in range(200)
    ]
    summary = summarised(records, japanese)
    assert summary["speakers"] == [("a", 294, 600), ("b", 300, 600)]
    assert summary["lost"] == [("loud_noise", 300, 50), ("suspect", 300, 50), ("dropped", 6, 1)]
    assert (summary["rare"], set(japanese.inventory) - set(summary["missing"])) == ([("ヌ", 1)], {"ア", "ヌ"})
    assert [one.id for one in Choice(sound="ヌ").of(records)] == ["1"]
    assert len(Choice(cause="loud_noise").of(records)) == 50
    for name, total in (("new", 199), ("flat", 200), ("duration", 200)):
        bars = [bar for bar in summary["histograms"][name] if bar.utterances]
        assert sum(bar.utterances for bar in bars) == total
        assert all(len(Choice(bound=Bound(name, *bar[1:])).of(records)) == bar.utterances for bar in bars)


def test_a_bad_fit_outranks_unsure_accents():
    rng = np.random.default_rng(0)
    misfits = {str(i): FitMeasures(*rng.normal([2, 5, 1, 2], [0.4, 1, 0.2, 0.3]), 0, 0, 0) for i in range(50)}
    bad = FitMeasures(2.5, 15, 1, 2, 1.5, 0, 0)
    usual = usual_misfit([*misfits.values(), bad])
    phrases = (phrase._replace(confidence=0.4) for phrase in UTTERANCE.phrases)
    unsure = accent_confidence.measure(Record("a").with_tier(REFINED, UTTERANCE.with_phrases(phrases)), None)
    assert from_misfit(bad, usual).doubt > unsure.doubt > from_misfit(misfits["0"], usual).doubt
    assert "near 1.5 s" in from_misfit(bad, usual).findings[0].sentence()
    assert "(40%)" in unsure.findings[0].sentence()
