import numpy as np
from browser import Browser
from support import label

from inritsu.align.check import FitMeasures
from inritsu.report import page
from inritsu.report.review import Priority, from_fit_measures, review
from inritsu.storage.files import write_lines

UTTERANCE = label("^ a [ m e o # k a ] u _ n e $")


def test_users_text_stays_text_and_only_one_page_of_many_is_drawn(tmp_path):
    text = "</script><img src=x onerror='window.ran=1'><!-- {{title}} \u2028"
    one = page.entry("<b>", text, Priority(1, text), ("a.wav", 0), UTTERANCE, np.full(200, 150.0), accented=True)
    entries = [one, *(one | {"id": f"u{i}", "text": "雨"} for i in range(9999))]
    write_lines(tmp_path / "report.html", page.page(text, "key", {text: text}, entries))
    with Browser(tmp_path) as browser:
        browser.open(tmp_path / "report.html")
        assert (
            browser.run("['h1', '.text', '.reason', 'dd'].map(s => document.querySelector(s).textContent)")
            == [text] * 4
        )
        assert browser.run(
            "[window.ran ?? 0, document.images.length, document.querySelectorAll('article').length]"
        ) == [0, 0, 20]
        browser.click("#next")
        browser.press("ArrowUp")
        assert browser.run("$('position').textContent") == "1–20 of 10000"
        browser.press("ArrowRight", "ArrowRight", "ArrowRight", "s", "q")
        assert browser.run("labelLine(shown[19], marksOf(shown[19]))") == "u18 ^ a [ m e o k a ] u _ n e ?"
        browser.press("u")
        assert browser.run("[edited.size, localStorage.length]") == [0, 0]


def test_a_bad_fit_outranks_unsure_accents():
    rng = np.random.default_rng(0)
    misfits = {str(i): FitMeasures(*rng.normal([2, 5, 1, 2], [0.4, 1, 0.2, 0.3]), 0, 0, 0) for i in range(50)}
    doubts = from_fit_measures(misfits | {"bad": FitMeasures(2.5, 15, 1, 2, 1.5, 0, 0)})
    unsure = UTTERANCE.with_phrases(phrase._replace(confidence=0.4) for phrase in UTTERANCE.phrases)
    assert (
        review(UTTERANCE, doubts["bad"]).score
        > review(unsure, doubts["0"]).score
        > review(UTTERANCE, doubts["0"]).score
    )
    assert "near 1.5 s" in doubts["bad"].reason
    assert "(40%)" in review(unsure, doubts["0"]).reason
