"""What speaks for or against a break after each syllable: the words on either side, and what was heard there."""

from collections.abc import Iterator

import numpy as np

from inritsu.text.zh import dictionary, pinyin
from inritsu.text.zh.polyphones import NUMERALS, Features
from inritsu.tones.cues import Cues
from inritsu.utterance import Utterance, Word

# The classes of word that phrasing depends on. A word is looked up by itself first, and then by jieba's tag.
_BY_WORD = {
    "particle": "的 地 得 了 着 过 们 吗 呢 吧 啊 呀 啦 嘛 哦 哟 喔 哈 呗 么 哇 咯 喽 儿 似的 的话",
    "postposition": "上 下 里 中 内 外 前 后 时 间 者 处 性 化 式 等 来 去 到 起 出 住 掉 完 好 成 个 些 称 说",
    "prefix": "不 没 很 太 最 更 第 老 小 大 每 各 该 本 此 这 那 未 无 非 所 之 可 挺 真 一",
    "copula": "是 有",
}
_CLASS_OF_WORD = {word: name for name, listed in _BY_WORD.items() for word in listed.split()}
_CLASS_OF_TAG = {
    "n": "noun", "s": "noun", "t": "noun", "j": "noun", "f": "noun", "v": "verb", "a": "adjective", "b": "adjective",
    "z": "adjective", "d": "adverb", "p": "preposition", "c": "conjunction", "r": "pronoun", "m": "number",
    "q": "measure", "y": "particle", "k": "postposition", "i": "idiom", "l": "idiom",
}  # fmt: skip
_LONGEST_PAUSE = 0.2  # seconds; a longer one says no more


def _class_of(word: Word) -> str:
    """Return a word's class, with 1 after it for a word of one syllable and + for a longer one."""
    tag = word.pos[0] if word.pos else ""
    name = _CLASS_OF_WORD.get(word.lemma) or _CLASS_OF_TAG.get(tag[:1], "other")
    return name if name == "particle" else f"{name}{'1' if len(word.morae) == 1 else '+'}"


def text_features(utterance: Utterance) -> list[Features]:
    """Return the features of the text after each syllable but the last."""
    names: list[list[str]] = []
    for word, following in zip(utterance.words, [*utterance.words[1:], None], strict=True):
        names += _inside(word)
        if following:
            names.append(_between(word, following))
    return [dict.fromkeys(own, 1.0) for own in names]


def _between(word: Word, following: Word) -> list[str]:
    left, right = _class_of(word), _class_of(following)
    if word.ends_clause:
        return ["edge", "comma", f"mark {word.punctuation[0]}"]
    names = ["edge", f"after {left}", f"before {right}", f"{left} {right}"]
    names += [f"after word {word.lemma}", f"before word {following.lemma}"]
    names += [f"tags {word.pos[:1]} {following.pos[:1]}", f"sizes {len(word.morae)} {len(following.morae)}"]
    if word.punctuation:
        names.append("quote")
    if len(following.morae) == 1 and following.ends_clause:
        names.append("ends the clause")
    if len(word.morae) == 1 and word.pos == ("nr",) and len(following.morae) < 3:
        names.append("surname")
    if len(word.morae) == len(following.morae) == 1:
        names.append("two monosyllables")
    return names


def _inside(word: Word) -> Iterator[list[str]]:
    """Yield the features between the syllables of a word. One of four or more usually has two prosodic words."""
    size, at = len(word.morae), 0
    for count, mora in enumerate(word.morae[:-1], 1):
        at += 1 + pinyin.is_erhua(mora.text)
        head, tail = word.lemma[:at], word.lemma[at:]
        names = ["inside", f"inside {count} of {size}", f"inside after {head[-1:]}", f"inside before {tail[:1]}"]
        if size > 3 and 1 < count < size - 1:
            names += ["long word", f"long {_class_of(word)}"]
            names += ["splits a word"] * dictionary.is_word(head[-1:] + tail[:1])
            names += ["ends a word"] * (dictionary.is_word(head) or dictionary.is_word(head[-2:]))
            names += ["starts a word"] * (dictionary.is_word(tail) or dictionary.is_word(tail[:2]))
            names += ["after a unit"] * (head[-1:] in tuple("百千万亿") and tail[:1] in NUMERALS)
        elif size > 2 and not dictionary.is_word(word.lemma) and not (word.pos and word.pos[0][:2] in ("nr", "ns")):
            names += ["loose word"] * (not dictionary.is_word(head[-1:] + tail[:1]))
        yield names


def heard_features(cues: Cues, utterance: Utterance) -> list[Features]:
    """Return the features of the audio after each syllable but the last."""
    neutral = np.array([pinyin.tone_of(mora) == pinyin.NEUTRAL for mora in utterance.morae])
    length = (cues.lengthening + 0.35 * neutral).clip(-0.7, 0.7)  # a neutral tone is short wherever it stands
    before = np.append(0.0, length[:-1])
    top = cues.pitch.max(axis=1)
    columns = {
        "heard": np.ones(len(length)),
        "pause": np.minimum(cues.pause, _LONGEST_PAUSE) / _LONGEST_PAUSE,
        "any pause": cues.pause > 0.01,
        "lengthening": length,
        "lengthening before": before,
        "lengthening after": np.append(length[1:], 0.0),
        "fading": (cues.loudness[:, 1:3].mean(axis=1) - cues.loudness[:, -1]).clip(-1, 3),
        "reset": (np.append(np.maximum(top[1:], np.append(top[2:], top[-1])[: len(top) - 1]), 0.0) - top).clip(-2, 2),
    }
    return [{name: float(column[i]) for name, column in columns.items()} for i in range(len(length) - 1)]
