"""Map any phone in the IPA to the few that languages share in the acoustic model, listed in conf/phones/ipa.txt."""

import re
import unicodedata
from functools import lru_cache

# Each shared phone, and then the other phones that it stands for. eSpeak NG leaves A, N, S, Z and ?? in some languages'
# IPA.
_SHARED = """
    i; ɪ ᵻ; e; ɛ ε; æ; a ɐ ä; ɑ A; ʌ; ɔ ɒ; o; ʊ ᵿ ?; u ʉ; y ʏ ɥ; ø œ ɵ ɶ; ɨ ɯ; ɤ; ə ɘ ɜ ɞ; ɚ ɝ;
    aɪ ai ɑɪ; aʊ au ɑʊ; ɔɪ oɪ ɔy ɔø; eɪ ei ɛɪ; oʊ ou əʊ;
    p; b ɓ bʰ; t ʈ; d ɖ ɗ dʰ ɖʰ; k q c; ɡ g ɢ ɠ ɡʰ; ʔ ʕ; pʰ; tʰ ʈʰ; kʰ;
    ts ʦ; tsʰ; tʃ ʧ tʂ ʈʂ; tʃʰ tʂʰ cʰ; tɕ; tɕʰ; dʒ ʤ dʑ dʐ ɟ ɟʰ;
    f ɸ Φ; v β ʋ; θ; ð; s; z dz; ʃ ʂ ɬ S; ʒ ʐ ʑ Z; ɕ ç; x χ ɧ; ɣ; ʁ ʀ; h ɦ ħ;
    m ɱ; n ɳ; ɲ; ŋ ɴ N; l ɫ ɭ; ʎ; r; ɾ ɽ ɺ; ɹ ɻ; j ʝ; w ʍ ɰ
"""
_NEAREST = {symbol: group.split()[0] for group in _SHARED.split(";") for symbol in group.split()}
_PHONE = re.compile("|".join(map(re.escape, sorted(_NEAREST, key=len, reverse=True))))


@lru_cache(maxsize=4096)
def shared_phones(symbol: str) -> tuple[str, ...]:
    """Return the shared phones of an IPA symbol, which may be several or none. Stress, tone and length are dropped.

    >>> shared_phones("ˈɑ̃ː"), shared_phones("t͡ʃ"), shared_phones("aɪə")
    (('ɑ',), ('tʃ',), ('aɪ', 'ə'))
    """
    letters = "".join(c if c in _NEAREST else unicodedata.normalize("NFD", c) for c in symbol)
    plain = "".join(c for c in letters if not unicodedata.combining(c))
    return tuple(dict.fromkeys(_NEAREST[phone] for phone in _PHONE.findall(plain)))
