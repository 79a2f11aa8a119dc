"""What a released version stored must open in every later one. Add to these records; never edit them."""

from inritsu.formats import espnet
from inritsu.utterance import Transcript, Utterance

WORD_1 = (
    '{"surface":"雨","morae":[["ア",[["a",0.1,0.2]]],["メ",[["m",0.2,0.25],["e",0.25,0.4]]]],"lemma":"雨",'
    '"pos":["名詞","一般","*","*"],"conjugation":"*","form":"*","accent":1,"sandhi":"C1","joins":false,"fall":1,'
    '"punctuation":"？"}'
)
PHRASE_1 = '{"start":0,"stop":2,"nucleus":1,"after_pause":true,"question":true,"confidence":null}'


def test_an_utterance_of_format_1():
    utterance = Utterance.from_json(f'{{"version":1,"words":[{WORD_1}],"phrases":[{PHRASE_1}],"duration":0.5}}')
    assert espnet.to_line("a", utterance) == "a ^ a ] m e ?"
    assert [phone.end for phone in utterance.timed_phones()] == [0.1, 0.2, 0.25, 0.4, 0.5]


def test_a_transcript_of_format_1():
    variant = f'{{"start":0,"stop":1,"words":[{WORD_1},{WORD_1}],"cost":-1.0}}'
    record = f'{{"version":1,"words":[{WORD_1}],"variants":[{variant}],"pauses":null,"verbatim":false}}'
    assert [word.reading for word in Transcript.from_json(record).likeliest()] == ["アメ", "アメ"]
