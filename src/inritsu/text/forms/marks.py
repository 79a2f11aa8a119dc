"""Marks of the page, which a reader mostly passes over: footnotes, citations, page numbers and editors' notes."""

import re
import unicodedata
from functools import partial

from inritsu.text.forms.grammar import LETTER, Rule, RuleMatch
from inritsu.text.forms.ways import Ways, combine, pool
from inritsu.text.forms.wording import Wording
from inritsu.text.written import HAN

_NUMBERS = r"\^?\d{1,3}[a-z]?(?: ?[,，;–-] ?\d{1,3}){0,9}"
_LABELS = (
    r"(?i:(?:pg|page|p|pág|página|note|nota|nb|n|fn|注|註)\.? ?(?:\d{1,4}|[ivxlc]{1,8})"
    r"|(?:citation|clarification) needed|cita requerida|edit|editar|来源请求|[*†‡])"
)
_NOTES = r"(?i:illustration|sidenote|footnote|ilustración)\b(?:[^\[\]]|\[[^\[\]]*\]){0,2000}"
_SURE = rf"[\[【〔](?:{_NUMBERS}|{_LABELS}|{_NOTES})[\]】〕]|\[[A-Za-z]\](?!{LETTER})|\{{\d{{1,4}}\}}|[†‡]"
_SUPERSCRIPT = "[⁰¹²³⁴-⁹]{1,3}(?:[,˒⁻-][⁰¹²³⁴-⁹]{1,3}){0,9}"
_AFTER_A_STOP = rf"(?:(?<={LETTER}{{4}}[.,;!?])|(?<=[.,!?][\"”'])|(?<=[{HAN}]。))\d{{1,3}}(?= {LETTER}|$)"


_AFTER_A_WORD = (
    rf"(?<=[a-z]{{3}})\d\d?(?:[,–-]\d\d?){{1,9}}|(?<=[a-z{HAN}.,][a-z{HAN}.,])\(\d\d?\)|(?<=[a-z][a-z.,])\^\d{{1,3}}"
)
_WORK = r"[A-Z][^()\d;]{1,60}(?:,|al\.) (?:1[5-9]|20)\d\d[a-z]?(?:[,:] ?(?:pp?\. ?)?[\d–-]{1,9})?"
_CITATION = rf"\({_WORK}(?:; {_WORK}){{0,5}}\)"


def without_marks(text: str) -> str:
    """Remove the marks that are surely not part of a sentence.

    >>> without_marks("It froze,[1] and[Pg 42]thawed [2].³ See x².")
    'It froze, and thawed. See x².'
    """
    marks = rf"(?: ?(?:{_SURE}))+|(?:(?<={LETTER}{{3}})|(?<=[.,;:!?”\"。，{HAN}])){_SUPERSCRIPT}"
    return re.sub(rf"(?:{marks})(?=({LETTER})?)", lambda mark: " " if mark[1] else "", text)


def rules(wording: Wording) -> list[Rule]:
    patterns = {
        _SURE: _note,
        rf"(?<!\d){_SUPERSCRIPT}": _superscript,
        _AFTER_A_STOP: _note,
        _AFTER_A_WORD: _note,
        _CITATION: _citation,
        r"\[(?i:sic)\]": lambda *_: ["", "sic"],
        "[①-⒛❶-❿]": _circled,
    }
    return [Rule(pattern, partial(ways, wording), is_mark=True) for pattern, ways in patterns.items()]


def _note(wording: Wording, span: RuleMatch) -> Ways:
    """Return silence, and then the mark's numbers or its letter, which some readers do say."""
    inside = unicodedata.normalize("NFKC", span[0]).strip("[]【】〔〕{}()^")
    if re.fullmatch(_NUMBERS, inside):
        return pool([""], combine(*(wording.amount(number)[:1] for number in re.findall(r"\d+", inside))))
    return pool([""], wording.letters(inside)[:1] if re.fullmatch(LETTER, inside) else [])


def _citation(_: Wording, span: RuleMatch) -> Ways:
    """Return the ways to say authors and a year in brackets, which many readers skip."""
    return pool(span.read(span[0][1:-1])[:3], [""])


def _superscript(wording: Wording, span: RuleMatch) -> Ways:
    """Return the ways to say a raised number, which is a power after a single letter and otherwise a footnote."""
    power = wording.named_powers[span[0]]
    is_power = re.search(rf"(?<!{LETTER}){LETTER}{{1,2}}$", span.before)
    return pool(power, _note(wording, span)) if is_power else pool(_note(wording, span), power)


def _circled(wording: Wording, span: RuleMatch) -> Ways:
    """Return the ways to say a circled number, which is a footnote after a word and otherwise counts an item."""
    said = wording.amount(str(int(unicodedata.numeric(span[0]))))[:1]
    is_note = span.before[-1:].isalpha() and not span.after[:1].isalpha()
    return pool([""], said) if is_note or not span.after else pool(said, [""])
