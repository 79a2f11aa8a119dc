"""Languages whose phones are spelled in those that the model shares, on posteriors that are known."""

import numpy as np
import pytest

from inritsu.align.config import AlignConfig
from inritsu.align.neural.model import log_softmax
from inritsu.align.neural.recognise import recognise
from inritsu.align.neural.search import best_path, frame_scores, search_graph
from inritsu.align.neural.shipped import HEAD, shipped_model
from inritsu.align.phones import PhoneSet
from inritsu.kaldi.config import load_config
from inritsu.languages.shared_phones import ENGLISH, IPA, MANDARIN, SPANISH
from inritsu.storage.files import SHARE
from inritsu.text import ipa
from inritsu.utterance import Mora, Phone, Transcript, Word

CONFIG = load_config(AlignConfig, "align.conf")


def posteriors(symbols):
    """Of a model that hears these shared phones plainly, for 80 ms each."""
    phones = [Phone(symbol, 0.08 * i, 0.08 * (i + 1)) for i, symbol in enumerate(symbols.split())]
    states = shipped_model(HEAD, IPA).states
    outputs = states.of_times(phones, (np.arange(8 * len(phones)) + 0.5) / 100)
    return log_softmax(8 * np.eye(len(states), dtype=np.float32)[outputs])


def test_a_phone_of_several_parts_spans_them_all():
    model, heard = shipped_model(HEAD, MANDARIN), posteriors("sil l j ɑ ŋ k ɤ sil")
    words = tuple(Word(text, (Mora(text, tuple(map(Phone, text.split()))),)) for text in ("l iang3", "g e4"))
    scores = frame_scores(model, heard, 2 * len(heard), CONFIG)
    best = best_path(model, scores, search_graph(model, Transcript(words), CONFIG))
    phones = best.graph.utterance(best.path, 0.64).timed_phones()
    assert [phone.symbol for phone in phones] == ["sil", "l", "iang3", "g", "e4", "sil"]
    np.testing.assert_allclose([phone.start for phone in phones], [0, 0.08, 0.16, 0.4, 0.48, 0.56], atol=0.0051)


@pytest.mark.parametrize(
    ("phonology", "said", "spelled"),
    [(MANDARIN, "l j ɑ ŋ k ɤ", "l iang g e"), (ENGLISH, "ɹ eɪ n z", "R EY N Z"), (SPANISH, "p e r o", "p e rr o")],
)
def test_what_is_heard_is_in_the_languages_own_symbols(phonology, said, spelled):
    assert phonology.spell(recognise(shipped_model(HEAD, phonology), posteriors(f"sil {said} sil"))) == spelled


def test_every_table_leads_to_phones_that_the_model_has():
    known = set(PhoneSet.read(SHARE / "conf/phones/ipa.txt").symbols)
    tabled = {part for one in (ENGLISH, MANDARIN, SPANISH) for parts in one.table.values() for part in parts}
    assert tabled | set(ipa._NEAREST.values()) | {phone for group in IPA.alike for phone in group} <= known
    assert known == set(shipped_model(HEAD, IPA).states.phones.symbols)
