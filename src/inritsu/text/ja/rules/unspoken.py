"""Text that may be written and not said: directions, speakers' names, addresses, laughter and emoticons.

The aligner is offered each such stretch both said and unsaid. If the text leaves a doubt, said is the likelier.
"""

import re

from inritsu.text.ja import openjtalk
from inritsu.text.ja.draft import HIRAGANA, JAPANESE, KANJI, KATAKANA, Draft, Way, said_as

_DIRECTION = re.compile(
    r"(?i)(大?爆|苦|微|失|冷|嘲|照れ|含み)?笑い?声?|(号|嘘)?泣き?|涙|(冷や?|滝)?汗|怒り?|照れ?"
    r"|驚き?|呆れ?|困|焦り?|喜|嬉|悲|恥|爆|謎"
    r"|嘘|棒(読み)?|白目|震え声|小声|大声|小並感|迫真|意味深|確信|適当|真顔|遠い目|ry|略|[前中後]略|間|無言|無音|沈黙|拍手|歓声|喝采"
    r"|音楽|効果音|雑音|ノイズ|bgm.*|se(:.*)?|ため息|溜め?息|吐息|息|咳(払い)?|せき(ばら|払)い|くしゃみ|あくび|舌打ち|悲鳴|囁き|ささやき"
    r"|わらい?|ワラ|にっこり|ニコニコ|ざわざわ|聞き取.*|不明瞭?|music|applause|laugh\w*|noise|sighs?|coughs?|inaudible|silence"
    r"|breath|blank_audio|w+|.*(の音|音楽|の声|声で|ながら|っぽく|気味に|そうに|調で)"
    r"|(明る|優し|小さ|大き|強|弱)く|[※*＊注]\d*|\d{1,3}"
)
_ROLE = re.compile(
    r"(?i)[A-Z]\d*|(話者|speaker|男性?|女性?|客|生徒|村人|兵士)[ _]?[A-Z\d]*"
    r"|.+(さん|くん|君|ちゃん|様|氏|先生)"
    r"|ナレーション|ナレーター|ナレ|na|司会|先生|父|母|兄|姉|弟|妹|祖父|祖母|息子|娘|夫|妻|私|僕|俺|少年|少女"
    r"|主人公|一同|医者|先輩|後輩"
)
_OPENING, _CLOSING = r"(（\[［【〔<＜〈{｛", r")）\]］】〕>＞〉}｝"
_MARKUP = re.compile(
    r"<\|[\w.]+\|>|"  # the tokens of Whisper and SenseVoice
    r"［＃[^］]*］|</?(?:br|p|b|i|u|em|span|font|strong|break)\b[^<>]*>|^(?:#+|[*>]) |^[♪♫♬][♪♫♬〜～ ]*"
)
_FACE_PARTS = r"_＿^＾´｀`ω∀▽∇Д・･゜°≧≦><＞＜;；*＊"
_FACE = re.compile(
    rf"(?:(?<![A-Za-z])[mdbo]|[\\＼Σ∑٩⊂ヽヾ])?[(（](?=[^()（）]*[{_FACE_PARTS}])(?![^()（）]*[{JAPANESE}A-Za-z0-9]{{2}})"
    rf"(?![^()（）]*[0-9{KANJI}])[^()（）]{{2,14}}[)）](?:[mdbov](?![A-Za-z])|[/／۶⊃]|ノシ?(?![{KATAKANA}ー]))?"
    r"|\^[_.-]?\^[;；]?|>_<|(?<![A-Za-z])(?:T_T|orz|OTL)(?![A-Za-z])"
)
_ADDRESS = re.compile(
    r"(?:https?://|www\.)[!-'*-Z_a-z~]*[A-Za-z0-9/=]|[A-Za-z0-9._+-]+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+"
    r"|(?<![A-Za-z0-9.-])(?:[A-Za-z0-9-]+\.)+(?:com|net|org|jp|io|tv|be|ly)(?![A-Za-z])(?:/[!-'*-Z_a-z~]*)?"
    rf"|(?<![A-Za-z0-9])[@＠][A-Za-z_][A-Za-z0-9_]+|(?<![A-Za-z0-9])[#＃](?![0-9])[{JAPANESE}A-Za-z0-9_]+"
)
_SAID_IN_ADDRESSES = {
    ".": "ドット", "/": "スラッシュ", ":": "コロン", "@": "アットマーク", "＠": "アットマーク", "-": "ハイフン",
    "_": "アンダーバー", "?": "ハテナ", "=": "イコール", "#": "ハッシュタグ", "＃": "ハッシュタグ",
}  # fmt: skip
_LAUGHTER = re.compile(
    rf"(?<![A-Za-z0-9])(?:w{{2,}}|W{{3,}}|(?<=[{JAPANESE}！？!?。、〜～…」])w)(?![A-Za-z0-9.])"
    rf"|(?<=[{HIRAGANA}{KATAKANA}ー！？!?。〜～… ])(?:[(（]?笑+|草|泣|汗)(?![{JAPANESE})）])"
)
_APPLAUSE = re.compile(rf"(?<=[ 。！!{HIRAGANA}])8{{4,}}$")
_NAME = re.compile(
    r"(?:^|(?<=[。！？!?」』] )|(?<=[。！？!?」』]))[-・○●◆◇■□]? ?"
    rf"([{JAPANESE}A-Za-z][{JAPANESE}A-Za-z0-9 ・_]{{0,13}}?) ?(?:[(（][^()（）]{{1,12}}[)）] ?)?"  # and a direction
    r"(?:[:：＞>）](?!//)(?!(?<=\d.)\d) ?(?=\S)"  # a colon, but not that of a time
    r"|(?=[「『]([^」』]*)[」』]?[。 ]*(?:$|[^「」]{1,8}「)))"  # or a quotation that ends the line
)
_NAME_AND_SPACE = re.compile(f"^([{KANJI}{KATAKANA}ー]{{1,8}}) (?=[{JAPANESE}])")
_ITEM = re.compile(r"^(?:\d{1,3}[.．)）] ?(?![\d ])|※\d*)|※\d+")
_ASIDE = re.compile(rf"[{_OPENING}]([^{_OPENING}{_CLOSING}]{{1,80}})[{_CLOSING}]|[*＊]([^*＊ \d]{{1,8}})[*＊]")
_WEEKDAY = re.compile(r"(?<=[\d日]) ?[(（]([月火水木金土日])(?:曜日?)?(?:・?祝)?[)）]")
_COMPANY = re.compile(r"[(（]([株有])[)）]")
_PARTICLE = re.compile("[をにがはのへもやと]|で(?![もは])|から|まで|より|だ(?![かけっ])|って")
_BINDING = re.compile("[をにがはのへもやとでだ]|から|まで|より|って|です|でし|だっ|と(いう|して)|に(つい|よっ)て")
_SENTENCE_END = re.compile("[。！？!?…〜～♪] ?$")
_WEEKDAYS = dict(zip("月火水木金土日", ("ゲツ", "カ", "スイ", "モク", "キン", "ド", "ニチ"), strict=True))


def is_direction(text: str) -> bool:
    return _DIRECTION.fullmatch(text.strip("♪〜～ ！!")) is not None


def rewrite(draft: Draft) -> None:
    draft.rewrite(_MARKUP, lambda match: said_as(match, ("", 0)))
    draft.rewrite(_ADDRESS, _address)
    draft.rewrite(_FACE, _face)
    draft.rewrite(_WEEKDAY, _weekday)
    draft.rewrite(_COMPANY, _company)
    draft.rewrite(_ITEM, lambda match: said_as(match, ("", 0), (None, 2)))
    draft.rewrite(_NAME, _name, over_fixed=True)
    draft.rewrite(_NAME_AND_SPACE, _name_and_space, over_fixed=True)
    draft.rewrite(_ASIDE, _aside, over_fixed=True)
    draft.rewrite(_LAUGHTER, _laughter)
    draft.rewrite(_APPLAUSE, _applause)


def _gap(match: re.Match[str]) -> str:
    """Return what replaces an unspoken stretch: a comma if it stood between two clauses, and otherwise nothing."""
    before, after = match.string[: match.start()].rstrip()[-1:], match.string[match.end() :].lstrip()
    ends_clause = re.match(f"[{HIRAGANA}ー〜～]", before) and not re.match("[をにがはのへ]", before)
    return "、" if ends_clause and after[:1].isalnum() and not re.match("[をがの]|と[言い思]|って", after) else ""


def _goes_on(match: re.Match[str]) -> bool:
    return any(map(str.isalnum, match.string[match.end() :]))


def _is_all(match: re.Match[str]) -> bool:
    return not any(map(str.isalnum, match.string[: match.start()] + match.string[match.end() :]))


def _is_sentence(text: str) -> bool:
    """Return whether the text ends like a spoken sentence, and not like a title or an unfinished clause."""
    words = [word for word in openjtalk.best(text) if word.fields[1] != "記号"]
    if _SENTENCE_END.search(text) or not words:
        return bool(words)
    _, pos, kind, *_ = words[-1].fields
    return pos in ("助動詞", "動詞", "形容詞", "感動詞") or "終助詞" in kind or kind == "接続助詞"


def _face(match: re.Match[str]) -> list[Way]:
    """Drop an emoticon. It may have one distinct letter, for its eyes or mouth, so (x>y) is not an emoticon."""
    inside = re.sub(r"^[^(（]*[(（]|[)）].*$", "", match[0]) if re.search("[(（]", match[0]) else ""
    if len(set(re.findall(f"(?![ノつ])[a-z{HIRAGANA}{KATAKANA}]", inside.lower()))) > 1:
        return []
    return said_as(match, (_gap(match), 0))


def _applause(match: re.Match[str]) -> list[Way]:
    """Drop 8888, which means applause, after a whole sentence. Anywhere else it is more likely a number."""
    return said_as(match, ("", 0 if _is_sentence(match.string[: match.start()]) else 3), (None, 1))


def _address(match: re.Match[str]) -> list[Way]:
    """Return the ways to read or drop a web address, a handle or a hashtag. Before a particle, it is likely said."""

    def aloud(address: str) -> str:
        return "".join(_SAID_IN_ADDRESSES.get(character, character) for character in address)

    in_sentence = _PARTICLE.match(match.string, match.end()) and not match[0].startswith("http")
    short = re.sub(r"^(https?://)?(www\.)?|^[#＃@＠]", "", match[0])
    return said_as(match, (_gap(match), 2 if in_sentence else 0), (aloud(short), 1), (aloud(match[0]), 1.5))


def _weekday(match: re.Match[str]) -> list[Way]:
    day = match[1]
    return said_as(match, (f" {day}曜日", 0), (f" {day}曜", 1), ("", 1), (f" {_WEEKDAYS[day]}", 3))


def _company(match: re.Match[str]) -> list[Way]:
    full, short = ("株式会社", "カブ") if match[1] == "株" else ("有限会社", "ユー")
    return said_as(match, (full, 0), ("", 2), (short, 3))


def _name(match: re.Match[str]) -> list[Way]:
    """Offer to drop a speaker's name before a line, as in a play: 花子「…」 or 花子：…."""
    name, quoted = match[1].strip(), match[2]
    words = openjtalk.best(name)
    is_kana_name = (
        re.fullmatch(f"[{HIRAGANA}ー]{{2,5}}|[{KATAKANA}ー]{{2,8}}", name) and name[-1] not in "はがをのてでに"
    )
    if not is_kana_name and any(word.fields[1] in ("助詞", "助動詞") for word in words[-1:]):
        return []
    has_direction = re.search("[(（]", match[0]) is not None
    line = match.string[match.end() :] if quoted is None else quoted
    likely = _is_person(name) and (has_direction or _is_sentence(line))
    return said_as(match, ("", 0 if likely else 1.5), (None, 1))


def _name_and_space(match: re.Match[str]) -> list[Way]:
    """Offer to drop a name before a space, as in an interview. More often it is just the sentence's first word."""
    return said_as(match, (None, 0), ("", 3)) if _is_person(match[1]) else []


def _is_person(name: str) -> bool:
    words = [word for word in openjtalk.best(name) if word.fields[1] != "記号"]
    return bool(_ROLE.fullmatch(name)) or (bool(words) and all(word.fields[3] == "人名" for word in words))


def _aside(match: re.Match[str]) -> list[Way]:
    """Return the ways to read or drop text in brackets.

    A direction, or a name or a tag before the line, is likely unspoken, unless the sentence's grammar depends on it.
    """
    inside, before, after = match[1] or match[2], match.string[: match.start()], match.string[match.end() :]
    if not any(map(str.isalnum, inside)):
        return []
    leads = not any(map(str.isalnum, before.rpartition("。")[2]))
    following = openjtalk.best(after[:12])[:1]
    is_bound = any(word.start == 0 and _BINDING.fullmatch(word.fields[0]) for word in following)
    is_tag = match[0][0] in "[［【" and len(inside) <= 12
    is_label = leads and not _is_all(match) and (is_tag or _is_person(inside))
    is_mood = _SENTENCE_END.search(before) and not _goes_on(match) and _is_state_of_mind(inside)
    unspoken = is_direction(inside) or ((is_label or is_mood) and not match[2])
    if is_bound and (leads or inside.isdecimal() or _PARTICLE.fullmatch(before[-1])):  # （はい）と答えた, 式(1)を
        unspoken = is_tag and inside.isdecimal()
    return said_as(match, (_gap(match), 0 if unspoken else 2), (None, 1))


def _is_state_of_mind(text: str) -> bool:
    """Return whether the text is a lone verbal or adjectival noun, as in え？（困惑）."""
    return [word.fields[2] for word in openjtalk.best(text)] in (["サ変接続"], ["形容動詞語幹"])


def _laughter(match: re.Match[str]) -> list[Way]:
    if match[0] in ("草", "汗"):  # these end real sentences too
        return said_as(match, (None, 0), (_gap(match), 1))
    in_sentence = match[0].isascii() and re.match("[をがのはに]", match.string[match.end() :])
    ways = said_as(match, (_gap(match), 0), (None, -1 if in_sentence and len(match[0]) < 4 else 4))
    if match[0][0] in "wW笑":
        ways += said_as(match, ("、ワラ", 4), ("、ワラワラ", 4))
    return ways
