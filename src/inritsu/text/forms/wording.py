"""What a language tells the shared rules: its tables of words, and how it says a number."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from inritsu.text.forms.grammar import Rule, RuleMatch
from inritsu.text.forms.ways import Spellings, Ways, plural, pool


class Wording(ABC):
    """A language's words for written forms.

    A template is a way with slots in braces. The name of a unit or a sign may have the slot {n} for its number, and
    otherwise follows the number.
    """

    number: str  # a regular expression for a number in digits
    ordinal_ending = "(?!)"  # a regular expression for what follows the digits of an ordinal
    not_a_unit = "(?!)"  # a regular expression for letters that the table of units would take by mistake
    has_spaces = True  # whether a unit that follows a space is a word of its own
    singular_after: Sequence[str] = ()  # after these words, an amount is an adjective: a five dollar bill
    plural_before: Sequence[str] = ()  # before these words it cannot be one: five dollars for fish

    units: Spellings
    also_words: Sequence[str] = ()  # units that, after a space, are much more often ordinary words
    currencies: Spellings
    hundredths: Spellings  # of each currency that has any
    scales: Spellings  # thousands, millions and so on, as they are written in an amount of money
    signs: Spellings  # that stand before a number
    symbols: Spellings
    named_powers: Spellings  # ² and ³
    address_symbols = Spellings()  # the full stop is under `dot`, and the colon under `colon`

    titles = Spellings()  # their full stop ends no sentence
    abbreviations = Spellings()
    before_names = Spellings()  # these are abbreviations only with a full stop, before a capital
    before_numbers = Spellings()  # these are abbreviations only with a full stop, before a number
    pointed = Spellings()  # these are abbreviations only with a full stop

    months: Sequence[str]
    weekdays: Sequence[str] = ()
    is_day_first = False  # whether 3/4/2021 is likelier to be in April
    before_times: Sequence[str] = ()  # after these words, 7.30 may be a time

    per: Sequence[str]  # the slash of $9/month
    by: Sequence[str]  # the cross of 12x14
    before_last: Sequence[str]  # what comes before the seconds of a duration
    point: Sequence[str]  # the full stop of version 1.2.3
    ranges: Sequence[str]  # templates with {a} and {b}, for a dash between two values
    ratios: Sequence[str]  # likewise for a colon
    slashes: Sequence[str]  # likewise for a slash that is not a fraction's
    prices: Sequence[
        str
    ]  # templates with {whole}, {unit}, {cents}, {cent} and {decimal}, which is the number as written
    dates: Sequence[str]  # templates with {year}, {month} and {day}
    days: Sequence[str]  # templates with {month} and {day}
    months_of_years: Sequence[str]  # templates with {year} and {month}
    powers: Sequence[str]  # templates with {n}

    @abstractmethod
    def amount(self, number: str, noun: str = "") -> Ways:
        """Return the ways to say a `number` that counts the noun, or that counts nothing."""

    @abstractmethod
    def bare(self, span: RuleMatch) -> Ways:
        """Return the ways to say a `number` with no unit attached, which may also be a year, a day or a code."""

    @abstractmethod
    def digits(self, text: str) -> Ways:
        """Return the ways to say the text's digits one by one."""

    @abstractmethod
    def fraction(self, numerator: int, denominator: int, whole: str = "") -> Ways: ...

    @abstractmethod
    def clock(self, hour: int, minute: int) -> Ways: ...

    @abstractmethod
    def day(self, number: int) -> Ways: ...

    @abstractmethod
    def year(self, digits: str) -> Ways: ...

    @abstractmethod
    def roman(self, span: RuleMatch, value: int) -> Ways:
        """Return the ways to say a Roman numeral, or none if the letters are a word or initials here."""

    def telephone(self, text: str) -> Ways:
        return self.digits(text)

    def letters(self, text: str) -> Ways:
        """Return the ways to spell a word aloud."""
        return []

    def after_time(self, written: str) -> Ways:
        """Return the ways to say what follows a time of day: a.m., p.m., or a sign for hours."""
        return pool(plural(self.units[written]), [""])

    def before_noun(self, amounts: Ways) -> Ways:
        """Return the amounts as they are said before the noun that they count."""
        return amounts

    def own_rules(self) -> list[Rule]:
        """Return the rules for forms that only this language has. They are likelier than the shared rules."""
        return []
