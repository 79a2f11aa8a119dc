"""Read text files in the encodings that people save them in."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from inritsu.errors import InputError
from inritsu.storage.documents import document_text

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # must come before UTF-16, whose mark is a prefix of this one
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_KANA = re.compile("[ぁ-んァ-ン]")
_COMMON_KANJI = re.compile(
    "[日一人年大十二本中長出三時行見月分後前生五間上東四今金九入学高円子外八六下来気小七山話女北午百書先名川千水半男西電"
    "校語土木聞食車何南万毎白天母火右読友左休父雨会同事自社発者地業方新場員立開手力問代明動京目通言理体田主題意不作用度"
    "強公持野以思家世多正安院心界教文元重近考画海売知道集別物使品計死特私始朝運終台広住無真有口少町料工建空急止送切転研"
    "足究楽起着店病質待試族銀早映親験英医仕去味写字答夜音注帰古歌買悪図週室歩風紙黒花春赤青色走秋夏習駅洋旅服夕飲肉降好]"
)
_COMMON_HANZI = re.compile(
    "[的一是不了在人有我他这這个個们們中来來上大为為和国國地到以说說时時要就出会會可也你对對生能而子那得于於着著下自之年过"
    "過发發后後作里裡用道行所然家种種事成方多经經么麼去法学學如都同现現当當没沒动動面起看定天分还還进進好小部其些主样樣理"
    "心她本前开開但因只从從想实實日军者意无無力它与與长長把机機十民第公此已工使情明性知全三又关關点點正业業外将將两兩高间"
    "間由问問很最重并物手应應向头頭文体體美相见見被利什二等产產或新己制身果加西月话話合回特代内信表化老给給世位次度门門任"
    "常先海通教儿兒原东東声聲提立及比员員解水名真论處走义各入几幾口认認条平系气氣题題活更别別打女变四神总何电電数安少报才"
    "结反受目太量再感建务做接必场件计管期市直资命山金指许统区保至队形社便空决治展马科司五基眼书書非则听聽白却界达光放强即"
    "像难且权思王象完设式色路记南品住告类求据程北边死张该交规万取拉格望觉术领共确传师观清今切院让识候带导争运笑飞风步改收"
    "根干造言联持组每济车車亲极林服快办议往元英士证近失转夫令准布始怎呢存未远叫台单影具字爱愛流备连调深商算质团集百需价花"
    "华城级整府离况请請技际约示复病息究线似官火断精满支视消越器容照须九增研写称企八功吗嗎包片史委乎查轻易早曾除农找装广显"
    "吧阿李标谈吃图念六引历首医局突专费号尽另周较注语仅考落青随选列红响虽推势参希古众构房半节土投某案黑维划致陈律足态护七"
    "兴派孩验责营星够章音跟志底站严例防族供效续施留讲型料终答紧黄绝奇察母京段依批群项故按河米围江害双境客纪举父密低朝友诉"
    "止细愿千值仍男钱破网热助倒育属坐限船脸职速刻乐否刚毛独球普怕校苦创假久错承印晚试股拿脑预谁阳若哪微送急血惊伤素药适波"
    "夜省初喜源食险待述习置居排福欢雨雪谢謝您喝买買饭飯]"
)
_LEAST_COMMON = 0.4  # the share of common characters in Chinese. A wrong decoding gives far fewer
_SPANISH = re.compile("[\t-~áéíóúüñçàèïÁÉÍÓÚÜÑ¿¡«»ºª°€“”‘’–—…\xa0]*")


def read_text(path: Path) -> str:
    """Decode UTF-8, what a byte-order mark declares, or an older encoding that gives Japanese, Chinese or Spanish."""
    raw = path.read_bytes()
    if (document := document_text(path, raw)) is not None:
        return document
    encoding = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), "utf-8")
    if raw.isascii() and b"\x1b$B" in raw:
        encoding = "iso2022_jp"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        legacy = [text for name in ("cp932", "euc_jp") if _KANA.search(text := _decode_or_empty(raw, name))]
        if legacy and _common_kanji(_decode_or_empty(raw, "gbk")) >= max(1, _common_kanji(legacy[-1])):
            legacy = []  # Chinese Windows puts kana where EUC-JP does, but other kanji
        legacy = legacy or _as_chinese(raw)
        if not legacy and _SPANISH.fullmatch(text := raw.decode("cp1252", errors="replace")):
            legacy = [text]
        if encoding != "utf-8" or len(legacy) != 1:
            line = raw.count(b"\n", 0, error.start) + 1
            raise InputError(f"{path}:{line}: not {encoding} text; save the file as UTF-8") from None
        text = legacy[0]
    if "\0" in text:
        raise InputError(f"{path}: not text, or UTF-16 without a byte-order mark; save the file as UTF-8")
    return text


def _as_chinese(raw: bytes) -> list[str]:
    """Return the text in GBK or in Big5, whichever gives mostly common Chinese characters, or neither."""

    def share(text: str) -> float:
        letters = sum(c.isalpha() and not c.isascii() for c in text)
        return 0.0 if _KANA.search(text) else len(_COMMON_HANZI.findall(text)) / max(letters, 2)

    best = max((_decode_or_empty(raw, name) for name in ("gb18030", "cp950")), key=share)
    return [best] if share(best) >= _LEAST_COMMON else []


def _common_kanji(text: str) -> int:
    return len(_COMMON_KANJI.findall(text)) if _KANA.search(text) else 0


def _decode_or_empty(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return ""


def compose_japanese(text: str) -> str:
    """Join voicing marks to their kana, which macOS leaves apart. Other marks may be part of a phone, and stay."""
    return re.sub("[ぁ-ヾ][\u3099\u309a]", lambda pair: unicodedata.normalize("NFC", pair[0]), text)


def read_lines(path: Path, composed: bool = True, keep_tabs: bool = False) -> Iterator[tuple[str, str]]:
    """Yield the place and text of each non-blank line, trimmed and composed (NFC): ("list.txt:12", line).

    `keep_tabs` spares the tabs at a line's ends, which stand for empty cells.
    """
    text = unicodedata.normalize("NFC", read_text(path)) if composed else read_text(path)
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if trimmed := line.strip().strip("\ufeff\x1a"):
            yield f"{path}:{number}", line.strip(" \xa0\u3000\ufeff\x1a") if keep_tabs else trimmed
