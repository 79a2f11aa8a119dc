"""Close up text that has a space between all its characters or words, as recognisers and tokenisers write it."""

import re
from itertools import accumulate, pairwise

from inritsu.text.ja import openjtalk
from inritsu.text.ja.draft import JAPANESE

_LATIN = "[A-Za-zＡ-Ｚａ-ｚ]"
_SAMPLE = 100  # tokens that are analysed
_MOST = 0.7  # the share of word boundaries with a space; spaces between clauses, or in a child's book, are fewer
_MANY = 0.4  # the share that is enough if a particle stands alone, which only a tokeniser does


def closed_up(text: str) -> str:
    """Remove the spaces from text that a recogniser or a tokeniser has spaced. Other text is returned as it is.

    >>> closed_up("1 0 0 円 で す"), closed_up("Thank you と 言っ た"), closed_up("はい そうですね")
    ('100円です', 'Thank youと言った', 'はい そうですね')
    """
    parts = re.split(r"(\s+)", text.strip())
    tokens, gaps = parts[::2], parts[1::2]
    if not gaps or not re.search(f"[{JAPANESE}]", text) or not _is_tokenised(tokens[:_SAMPLE]):
        return text
    rest = (" " * _stays(*pair, gap) + pair[1] for pair, gap in zip(pairwise(tokens), gaps, strict=True))
    return tokens[0] + "".join(rest)


def _is_tokenised(tokens: list[str]) -> bool:
    if all(len(token) == 1 for token in tokens):
        return True
    plain, edges = "".join(tokens)[:300], list(accumulate(map(len, tokens), initial=0))
    entries = openjtalk.best(plain)
    boundaries = [e.start for e in entries[1:] if not re.fullmatch(rf"(\d|{_LATIN}){{2}}", plain[e.start - 1 :][:2])]
    share = len(set(boundaries) & set(edges)) / max(len(boundaries), 1)
    bound = {entry[:2] for entry in entries[1:] if entry.fields[1] in ("助詞", "助動詞") or entry.fields[2] == "句点"}
    if bound & set(pairwise(edges)):
        return share >= _MANY
    inside_a_word = set(edges[1:-1]) - {entry.start for entry in entries}
    return (share >= _MOST or not boundaries) and (len(tokens) > 2 or bool(inside_a_word))


def _stays(before: str, after: str, gap: str) -> bool:
    """Return whether a space stays: between two Latin words or two numbers, unless they are spelled out singly."""
    if len(before) == len(after) == len(gap) == 1:
        return False
    return re.fullmatch(rf"{_LATIN}{{2}}|\d\d", before[-1] + after[0]) is not None
