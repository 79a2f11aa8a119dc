"""Divide a text into plain words and written forms, with all the rules for one language."""

from collections.abc import Iterator
from functools import cached_property

from inritsu.text.forms import abbreviations, calendar, codes, marks, quantities
from inritsu.text.forms.grammar import Form, Grammar, narrowed, spoken
from inritsu.text.forms.ways import Ways
from inritsu.text.forms.wording import Wording
from inritsu.text.written import Token, tokenise, tokens_at


class Reader:
    def __init__(self, wording: Wording) -> None:
        self._wording = wording

    @cached_property
    def _grammar(self) -> Grammar:
        wording = self._wording
        return Grammar(
            [
                *marks.rules(wording),
                *wording.own_rules(),
                *calendar.rules(wording),
                *codes.rules(wording),
                *quantities.rules(wording),
                *calendar.doubtful_rules(wording),
                *abbreviations.rules(wording),
            ]
        )

    def forms(self, text: str) -> list[Form]:
        return list(self._grammar.find(narrowed(text)))

    def tokens(self, text: str) -> Iterator[tuple[Token, Ways]]:
        """Yield the tokens of a text with spaces, each with the ways to say it. A plain word has none.

        A form and the letters that touch it make one token, such as COVID-19. A mark is a token by itself.
        """
        plain, forms = narrowed(text), self.forms(text)
        masked = list(text)
        for start, stop, _, is_mark in forms:
            masked[start:stop] = (" " if is_mark else "x") * (stop - start)
        spans = [(token.start, token.stop) for token in tokenise("".join(masked))]
        spans += [(form.start, form.stop) for form in forms if form.is_mark]
        for token in tokens_at(text, sorted(spans)):
            own = []
            while forms and forms[0].start < token.stop:
                own.append(forms.pop(0))
            yield token, spoken(plain, token.start, token.stop, own) if own else []
