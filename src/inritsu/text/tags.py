"""Tags for sounds that are not speech, such as (笑) and [laugh]. No front end ever reads them."""

import re
from collections.abc import Sequence

from inritsu.text.places import is_unspaced, word_spans
from inritsu.utterance import Word

_SOUNDS = (
    "(大?爆|苦|微|失|冷|嘲|照れ|含み|大)?笑い?声?|咳(払い|き?込む)?|ため息|溜め?息|吐息|息(継ぎ|を吸う|を吐く)?|深?呼吸|ブレス|欠伸"
    "|舌打ち|鼻を?すする音?|号?泣き?声?|嗚咽|悲鳴|リップノイズ|拍手|歓声|音楽|効果音|雑音|ノイズ",
    "[笑哭掌][声聲]|咳嗽[声聲]?|[叹嘆吸][气氣息]|呼吸[声聲]|[喷噴]嚏|清嗓子|哈欠|鼓掌|音[乐樂]|噪[音声聲]",
    "(laugh|cough|sigh|gasp|sniff|yawn|groan|grunt)(s|ing)?|laughter|(chuckl|giggl|sneez|inhal|exhal|breath)(es?|ing)"
    "|breaths?|sob(s|bing)?|crying|clear(s|ing)?[ _]throat|throat[ _]clear(ing)?|lip[ _]?smack|applause|music|noise",
    "risas?|ríe|tos|tose|suspir[oa]|respira(ción)?|estornud[oa]|carraspe[oa]|aplausos|música|ruido",
    "lacht|lachen|gelächter|hustet|husten|seufzt|atmet|rires?|rit|toux|tousse|soupire?|respiration",
    "risos?|risadas?|tosse|risat[ae]|ride|sospir[oa]|смех|сме[её]тся|кашель|вздох|вдох|웃음|기침|한숨|숨소리",
)
_IN_KANA = "わらい?|ワラ|せき(ばらい|払い)?|くしゃみ|あくび|ためいき"  # after a kanji, these would be its reading
_OPENING, _CLOSING = r"[(（\[［【〔<＜〈{｛*＊]", r"[)）\]］】〕>＞〉}｝*＊]"
_TAG = re.compile(
    rf"({_OPENING} ?({'|'.join(_SOUNDS)})|(?<![\u3400-\u9fff々]){_OPENING} ?({_IN_KANA})) ?{_CLOSING}"
    "(?!を|とい[うっ]|と[書言])",  # the text speaks of the tag itself
    re.IGNORECASE,
)


def without_tags(text: str) -> str:
    """Remove the tags, and keep the words on either side of each tag apart.

    >>> without_tags("いいよ（苦笑）でもね(咳)"), without_tags("Well[laughs]no.")
    ('いいよ、でもね', 'Well no.')
    """
    pieces = _TAG.sub("\0", text).split("\0")
    said = pieces[0]
    for piece in pieces[1:]:
        if said[-1:].isalnum() and piece[:1].isalnum():
            said += "、" if is_unspaced(said[-1]) else " "
        said += piece
    return said


def blanked(text: str) -> str:
    """Replace the tags with spaces, so that every word keeps its offset."""
    return _TAG.sub(lambda tag: " " * len(tag[0]), text)


def find_tags(text: str, words: Sequence[Word]) -> dict[int, list[str]]:
    """Return a text's tags as written, keyed by the number of words that come before them."""
    found: dict[int, list[str]] = {}
    if tags := list(_TAG.finditer(text)):
        spans = word_spans(blanked(text), words)
        for tag in tags:
            before = (i + 1 for i, span in enumerate(spans) if span.start < tag.start() and not words[i].unscripted)
            found.setdefault(max(before, default=0), []).append(tag[0])
    return found
