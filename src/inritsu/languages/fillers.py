"""The usual filled pauses of each language: how they are written, and their phones."""

from inritsu.align.hesitations import Hesitations
from inritsu.utterance import Mora, Phone, Word

_BY_LANGUAGE = {
    "en": "uh AH1; um AH1 M; er ER0; ah AA1; eh EH1; hmm HH M; mm M",
    "es": "eh e; em e m; ah a; este e s t e; pues p w e s",
    "zh": "嗯 en2; 呃 e4; 啊 a5; 那个 n a4 g e5; 这个 zh e4 g e5",
    "de": "äh ɛ; ähm ɛ m; öh ø; ah a",
    "fr": "euh ø; hum ø m; ben b ɛ; bah b a",
    "nl": "eh ə; ehm ə m; ah a",
    "pt": "é ɛ; ahn ə; hum u m; ah a",
    "ru": "э ɛ; эм ɛ m; а a; ну n u",
    "ko": "어 ʌ; 음 ɨ m; 아 a; 그 k ɨ",
}
_ELSEWHERE = "eh ɛ; ehm ɛ m; ah a"


def hesitations(code: str, comma: str = ",") -> Hesitations:
    """Return a language's filled pauses. A language without an entry gets the commonest ones, in the IPA."""
    entries = map(str.split, _BY_LANGUAGE.get(code.partition("-")[0], _ELSEWHERE).split(";"))
    fillers = (Word(text, (Mora(text, tuple(map(Phone, phones))),), text, accent=1) for text, *phones in entries)
    return Hesitations(tuple(fillers), comma)
