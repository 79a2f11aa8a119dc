"""Noticing that recordings are in another language than the one that was named."""

from collections import Counter
from collections.abc import Iterable

from inritsu.align.check import TranscriptCheck
from inritsu.findings import Finding
from inritsu.languages import LANGUAGES, Language, get_language

_MISFIT = 1.0  # nats over the whole recording. A transcript with less may only have a wrong word
_LIKELY, _POSSIBLE = 0.5, 0.2  # probabilities: of another language to be named, and of the given one to be believed
_SURE = 0.9  # of one that it knows well, to overrule a language that it was never trained on


def other_language(checks: Iterable[TranscriptCheck], language: Language) -> list[Finding]:
    """Return a finding if most of these recordings sound like another language, and their transcripts do not fit."""
    checks = list(checks)
    votes = Counter(code for check in checks if (code := _sounds_like(check, language)) is not None)
    if 2 * votes.total() <= len(checks):
        return []
    ((code, _),) = votes.most_common(1)
    if not code:
        return [Finding("unknown_language", values={"given": language.name})]
    name = get_language(code).name if code in LANGUAGES else f'"{code}"'
    return [Finding("other_language", values={"given": language.name, "name": name, "code": code})]


def _sounds_like(check: TranscriptCheck, language: Language) -> str | None:
    """Return the other language's code, or "" if it is unclear which, or None if the given one may well be right."""
    is_local = check.blames_only_forms or (check.misfit is not None and check.misfit <= _MISFIT)
    if not (check.languages and check.suspect) or is_local:
        return None
    from inritsu.align.neural.shipped import trained_languages  # slow to import

    code, probability = max(check.languages.items(), key=lambda item: item[1])
    if _family(language.code) not in map(_family, trained_languages()):  # its nearest relative would be blamed
        return code if code in LANGUAGES and probability > _SURE else None
    if sum(p for other, p in check.languages.items() if _family(other) == _family(language.code)) >= _POSSIBLE:
        return None
    return code if probability > _LIKELY else ""


def _family(code: str) -> str:
    return code.partition("-")[0]
