import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inritsu.align.phones import PhoneSet
from inritsu.storage.files import SHARE
from inritsu.text.es.spelling import VOWELS, fold, has_vowel, pronounce


def transcribe(word, seseo=False):
    syllables, stress = pronounce(fold(word), seseo)
    return ".".join("'" * (i == stress) + "".join(p.symbol for p in s.phones) for i, s in enumerate(syllables, 1))


WORDS = """guerra 'ge.rra  cigüeña Ti.'gwe.Ja  quiero 'kje.ro  gente 'xen.te  llave 'La.be  ayer a.'jjer  hielo 'jje.lo
    hiato 'ja.to  huevo 'we.bo  deshuesar de.swe.'sar  honra 'on.rra  subrayar sub.rra.'jjar  examen ek.'sa.men
    México 'me.xi.ko  acción ak.'Tjon  obvio 'ob.bjo  innato in.'na.to  país pa.'is  leía le.'i.a  búho 'bu.o
    poeta po.'e.ta  buey 'bwej  muy 'mwi  Uruguay u.ru.'gwaj  chiita tSi.'i.ta  abstracto abs.'trak.to  atlas 'at.las
    psicólogo si.'ko.lo.go  robots rro.'bots  rápidamente rra.pi.da.'men.te  stop es.'top  y 'i  Çà 'sa""".split()  # noqa: SIM905


@pytest.mark.parametrize(("word", "expected"), list(zip(WORDS[::2], WORDS[1::2], strict=True)))
def test_phones_syllables_and_stress(word, expected):
    assert transcribe(word) == expected


def test_seseo_merges_z_with_s():
    assert [transcribe(word, seseo=True) for word in ("caza", "casa", "escena")] == ["'ka.sa", "'ka.sa", "e.'se.na"]
    assert transcribe("caza") == "'ka.Ta"


@given(st.text("abcdefghijklmnñopqrstuvwxyzáéíóúü", min_size=1, max_size=14).filter(has_vowel), st.booleans())
def test_any_word_keeps_its_letters_and_has_one_vowel_in_each_syllable(word, seseo):
    syllables, stress = pronounce(word, seseo)
    known = PhoneSet.read(SHARE / "conf" / "phones" / "es.txt").symbols
    assert "".join(syllable.text for syllable in syllables) == word
    assert 1 <= stress <= len(syllables)
    for syllable in syllables:
        assert sum(phone.symbol in VOWELS for phone in syllable.phones) == 1
        assert all(phone.symbol in known for phone in syllable.phones)


def test_syllables_and_stress_agree_with_silabeador(corpora):
    silabeador = pytest.importorskip("silabeador")
    texts = (line.split("|")[1] for line in (corpora / "spanish" / "record_log.txt").read_text("utf-8").splitlines())
    words = {fold(word) for text in texts for word in re.findall(r"\w+", text)}

    def agrees(word):
        (syllables, stress), theirs = pronounce(word), silabeador.Syllabification(word, exceptions=0)
        return ([s.text for s in syllables], stress - len(syllables) - 1) == (theirs.syllables, theirs.stress)

    checks = {word: agrees(word) for word in words if has_vowel(word)}
    print(len(checks), "words; they differ on", sorted(word for word in checks if not checks[word]))
    assert sum(checks.values()) > 0.99 * len(checks)
