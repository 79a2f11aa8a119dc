"""Find a text's written forms by rules. At each place the longest match wins, and rules that tie pool their ways."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from inritsu.text.forms.ways import Ways, combine, pool

LETTER = "[A-Za-zÀ-ÖØ-öø-ɏ]"
WORD = rf"{LETTER}+(?:'{LETTER}+)*"
POINT = r"(?:\.(?= ?[a-zà-ÿ\d,;:)–-]))?"  # an abbreviation's full stop, unless that also ends the sentence
# No form starts or ends inside a word or inside a run of digits.
_START = re.compile(rf"(?<!{LETTER})(?<!{LETTER}'){LETTER}|(?<!\d)\d|(?!{LETTER})[^\s\d]")
_END = rf"(?!(?<={LETTER}){LETTER})(?!(?<=\d)\d)"
_CONTEXT = 40  # characters on each side of a span that a rule may look at
_MOST_COMBINED = 8  # forms in one token. Any further ones are said only in their likeliest way
_LOOKALIKES = str.maketrans("’‘ʼ‐‑‒−﹣⁄〜₀₁₂₃₄₅₆₇₈₉", "'''-----/~0123456789")


class Form(NamedTuple):
    """A span of the text, with the ways to say it."""

    start: int
    stop: int
    ways: Ways
    is_mark: bool = False  # it belongs to the page and not to the sentence, as a footnote's number does


class RuleMatch:
    """A rule's match, with its surroundings."""

    def __init__(self, match: re.Match[str], grammar: "Grammar") -> None:
        self._match, self._grammar = match, grammar
        self.before = match.string[max(match.start() - _CONTEXT, 0) : match.start()]
        self.after = match.string[match.end() : match.end() + _CONTEXT]

    def __getitem__(self, group: int | str) -> str:
        """Return a group of the match, or "" if the group took no part."""
        return self._match[group] or ""

    @property
    def previous(self) -> str:
        """The word before the span, or "" if more than a full stop and a space comes between."""
        return word[1] if (word := re.search(r"(\w+)\.? ?$", self.before)) else ""

    @property
    def following(self) -> str:
        """The word after the span, or "" if more than a space comes between."""
        return word[1] if (word := re.match(r" ?(\w+)", self.after)) else ""

    def read(self, part: str) -> Ways:
        """Return the ways to say a part of the span, as if only that part stood in the span's place."""
        text, start = self.before + part + self.after, len(self.before)
        return spoken(text, start, start + len(part), self._grammar.find(text, start, start + len(part)))


class Rule(NamedTuple):
    pattern: str
    ways: Callable[[RuleMatch], Ways]  # a rule declines a match by giving no ways
    is_mark: bool = False


class Grammar:
    """A language's rules, with the likelier of two rules for the same span first."""

    def __init__(self, rules: Iterable[Rule]) -> None:
        self._rules = [(re.compile(f"(?:{rule.pattern}){_END}"), rule) for rule in rules]

    def find(self, text: str, start: int = 0, stop: int | None = None) -> Iterator[Form]:
        """Yield the forms in text[start:stop] in order. The text should be `narrowed`."""
        stop = len(text) if stop is None else stop
        while place := _START.search(text, start, stop):
            if form := self._longest(text, place.start(), stop):
                yield form
            start = form.stop if form else place.end()

    def _longest(self, text: str, start: int, stop: int) -> Form | None:
        matches = [(match, rule) for pattern, rule in self._rules if (match := pattern.match(text, start, stop))]
        for end in sorted({match.end() for match, _ in matches}, reverse=True):
            offers = [(rule.ways(RuleMatch(match, self)), rule) for match, rule in matches if match.end() == end]
            if offers := [(ways, rule) for ways, rule in offers if ways]:
                return Form(start, end, pool(*(ways for ways, _ in offers)), offers[0][1].is_mark)
        return None


def spoken(text: str, start: int, stop: int, forms: Iterable[Form]) -> Ways:
    """Return the ways to say text[start:stop], which consists of these forms and of plain words."""
    parts = []
    for form in [*forms, Form(stop, stop, [""])]:
        parts += [[" ".join(re.findall(f"^'s\\b|{WORD}", text[start : form.start]))], form.ways]
        start = form.stop
    combined = 2 * _MOST_COMBINED
    return combine(*parts[:combined], [" ".join(ways[0] for ways in parts[combined:])])


def narrowed(text: str) -> str:
    """Put ASCII's digits, letters, hyphens and apostrophes for their lookalikes, keeping every offset."""
    plain = re.sub("[！-＋－-～￠-￥]", lambda wide: unicodedata.normalize("NFKC", wide[0])[-1], text)
    return re.sub(r"(?![0-9])\d", lambda digit: str(int(digit[0])), plain).translate(_LOOKALIKES)
