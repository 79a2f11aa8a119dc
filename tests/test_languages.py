"""A new language is one class and its registration."""

from concurrent.futures import ThreadPoolExecutor

from support import synthesized
from threadpoolctl import threadpool_info, threadpool_limits

import inritsu
from inritsu import languages
from inritsu.languages.shared_phones import IPA
from inritsu.utterance import Mora, Phone, Transcript, Word


class TokiPona(languages.Language):
    """Each letter is a phone of the IPA."""

    name = "Toki Pona"
    has_model = True
    phonology = IPA

    def front_end(self, conf, lexicon):
        def word(text):
            return Word(text, tuple(Mora(letter, (Phone(letter),)) for letter in text))

        return lambda text: Transcript(tuple(map(word, text.split())))


def test_a_new_language_is_aligned_and_checked(monkeypatch, head):
    monkeypatch.setitem(languages.LANGUAGES, "tok", f"{__name__}.TokiPona")
    samples = synthesized("ママ、ミ、モク、エ、パナ。")
    right, wrong = (
        inritsu.label((samples, 16000), text, lang="tok") for text in ("mama mi moku e pana", "mama mi sitesen e pana")
    )
    assert [word["text"] for word in right.to_dict()["words"]] == ["mama", "mi", "moku", "e", "pana"]
    assert wrong.fit < 0.5 < right.fit
    language, word = wrong.warnings
    assert "perhaps Japanese" in language  # which the voice is
    assert "sitesen" in word


def test_calls_from_threads_leave_blas_as_it_was():
    inritsu.predict("雨が降る。")
    with threadpool_limits(2, "blas"), ThreadPoolExecutor(4) as pool:
        before = threadpool_info()
        list(pool.map(inritsu.predict, ["雨が降る。"] * 40))
        assert threadpool_info() == before
