import re

import numpy as np
from browser import Browser
from support import label

from inritsu.align.check import FitMeasures
from inritsu.findings import Finding
from inritsu.languages import get_language
from inritsu.measures import accent_confidence
from inritsu.measures.transcript_fit import from_misfit, usual_misfit
from inritsu.record import Record
from inritsu.review import cards, page
from inritsu.storage.files import write_lines
from inritsu.workspace.tiers import F0, FINDINGS, REFINED

UTTERANCE = label("^ a [ m e o # k a ] u _ n e $")


def test_users_text_stays_text_and_only_one_page_of_many_is_drawn(tmp_path):
    text = "</script><img src=x onerror='window.ran=1'><!-- {{title}} \u2028"
    findings = [Finding("left_out", values={"reason": text}), Finding("suggestion", values={"text": f"{text}!"})]
    record = Record("<b>", text, text, duration=2.5).with_tier(FINDINGS, findings).with_tier(REFINED, UTTERANCE)
    one = cards.card(record) | cards.drawing(record.with_tier(F0, np.full(200, 150.0)), get_language("ja"))
    one |= {"audio": ("a.wav", 0), "trusted": False}
    entries = [one, *(one | {"id": f"u{i}", "speaker": "s", "text": "雨"} for i in range(9999))]
    settings = {"key": "key", "accented": True, "summary": {text: text}, "measures": {"duration": [2.5, 2.5, 2.5]}}
    write_lines(tmp_path / "report.html", page.page(text, settings, entries))
    with Browser(tmp_path) as browser:
        browser.open(tmp_path / "report.html")
        assert [browser.texts(selector)[0] for selector in ("h1", ".text", ".reason", "dd")] == [text] * 4
        assert browser.run("[window.ran ?? 0, document.images.length, $('list').children.length]") == [0, 0, 20]
        browser.click("#next")
        browser.press("ArrowUp")
        assert browser.texts("#position") == ["1–20 of 10,000"]
        browser.press("ArrowRight", "ArrowRight", "ArrowRight", "s", "q")
        assert browser.run("labelLine(currentEntry(), currentEntry().marks)") == "u18 ^ a [ m e o k a ] u _ n e ?"
        assert browser.texts("#checked") == ["1 of 10,000 checked"]
        browser.press("u")
        assert browser.run("[edits.size, localStorage.length]") == [0, 0]
        assert browser.run("corpus.find({ show: 'all', speaker: corpus.speakers[0], word: '' })") == ["<b>"]

        browser.press("c")
        for trusted, kept in ((False, 1), (True, 0)):  # the edit is forgotten once a run has taken it
            write_lines(tmp_path / "report.html", page.page(text, settings, [entries[19] | {"trusted": trusted}]))
            browser.open(tmp_path / "report.html")
            assert browser.run("[edits.size, localStorage.length]") == [kept, kept]


def test_all_of_the_pages_words_are_in_japanese_too():
    code = page.script(served=True) + page.script(served=False)
    said = re.findall(r'''\bt\("(.+?)"|command\("\w+", \[.*?"\], "(.+?)"|=> "([A-Z▶].+?)"''', code)
    assert len(said) > 50
    assert [text for groups in said for text in groups if text and f'"{text}":' not in code] == []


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
