"""Tell Chinese from Japanese that has no kana, since Open JTalk would give Chinese text readings too."""

import re

from inritsu.text.ja import openjtalk, sudachi
from inritsu.text.ja.draft import HIRAGANA, KANJI, KATAKANA
from inritsu.text.ja.rules.characters import is_everyday

# Pronouns and particles of Chinese that are no words of Japanese by themselves.
_GRAMMAR = re.compile("[我你您她们們这這哪是很沒吗嗎呢吧啊么麼]")


def is_chinese(text: str) -> bool:
    """Return whether a text with no kana looks like Chinese.

    >>> is_chinese("我是学生。"), is_chinese("魑魅魍魎"), is_chinese("是非")
    (True, False, False)
    """
    if re.search(f"[{HIRAGANA}{KATAKANA}ｦ-ﾟ]", text):
        return False
    return any(_is_chinese_run(run[:100]) for run in re.findall(f"[{KANJI}]{{2,}}", text))


def _is_chinese_run(written: str) -> bool:
    """Return whether a character that no Japanese word accounts for is Chinese grammar, or a simplified form."""
    run = "".join(map(openjtalk.modern_kanji, written))
    words = [entry[:2] for entry in openjtalk.best(run) if entry.known] + [token[:2] for token in sudachi.tokens(run)]
    in_compounds = {at for start, stop in words if stop - start > 1 for at in range(start, stop)}
    readable = {at for start, stop in words for at in range(start, stop)}
    if any(match.end() - 1 not in in_compounds for match in _GRAMMAR.finditer(run)):
        return True
    return any(_is_simplified(character) for at, character in enumerate(run) if at not in readable)


def _is_simplified(character: str) -> bool:
    return not is_everyday(character) and bool(character.encode("gb2312", errors="ignore"))
