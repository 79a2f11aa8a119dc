"""Noticing that recordings are in another language than the one that was named."""

from collections import Counter
from collections.abc import Iterable

from inritsu.align.check import TranscriptCheck
from inritsu.languages import LANGUAGES, Language, get_language

_NO_FIT = 0.05  # a transcript with more may only have a wrong word
_SURE, _POSSIBLE = 0.5, 0.05  # probabilities: of another language to be named, and of the right one to be believed


def other_language(checks: Iterable[TranscriptCheck], language: Language) -> str:
    """What to tell the user if most of these sound like another language and their transcripts do not fit, or ""."""
    checks, votes = list(checks), Counter[str]()
    for check in checks:
        own = sum(p for code, p in check.languages.items() if _family(code) == _family(language.code))
        if check.fit < _NO_FIT and (check.misfit is None or check.misfit > 1) and check.languages and own < _POSSIBLE:
            code = max(check.languages, key=check.languages.__getitem__)
            votes[code if check.languages[code] > _SURE else ""] += 1
    if 2 * votes.total() <= len(checks):
        return ""
    ((code, _),) = votes.most_common(1)
    if not code:
        return f"the speech does not sound like {language.name}; if it is in another language, name that with --lang"
    name = get_language(code).name if code in LANGUAGES else f'"{code}"'
    return f"the speech sounds like another language than {language.name}, perhaps {name}; if so, give --lang {code}"


def _family(code: str) -> str:
    return code.partition("-")[0]
