"""Telephone numbers, serial numbers and versions, and addresses of the web, of mail and of files."""

import re
from functools import partial

from inritsu.text.forms.grammar import LETTER, Rule, RuleMatch
from inritsu.text.forms.ways import Ways, combine, pool
from inritsu.text.forms.wording import Wording

_TELEPHONE = r"(?:\+\d{1,3}[ .-]?(?:\(\d{1,4}\) ?)?|\(\d{2,4}\) ?)\d{1,11}(?:[ .-]\d{2,8}){0,4}"
_SERIAL = r"\d{1,8}(?:-\d{1,8}){2,6}|\d{3}-\d{4}|0\d{2,3}-\d{6,8}|\d{3}\.\d{3}\.\d{4}"
_FEWEST_DIGITS = 7  # of a telephone number
_ENDINGS = (
    "com|org|net|edu|gov|info|io|ai|co|uk|us|ca|au|de|fr|es|mx|ar|cl|cn|jp|tv|me|app|dev"
    "|txt|pdf|docx?|xlsx?|pptx?|csv|json|xml|html?|css|js|py|sh|md|exe|zip|jpe?g|png|gif|wav|mp[34]|log|ini|cfg|ya?ml"
)
_HOST = r"[A-Za-z\d][A-Za-z\d_-]{0,62}(?:\.[A-Za-z\d_-]{1,63}){0,6}"
_PATH = r"(?:/[A-Za-z\d_./?=&#%~-]{0,200}[A-Za-z\d/])?"
_ADDRESS = (
    rf"(?P<scheme>https?://)?(?P<rest>(?:{_HOST}@{_HOST}|(?<=//){_HOST}|www\.{_HOST}|{_HOST}\.(?:{_ENDINGS})){_PATH})"
)
_LONGEST_SPELLED = 4  # letters


def rules(wording: Wording) -> list[Rule]:
    patterns = {f"{_TELEPHONE}|{_SERIAL}": _serial, r"\d{1,4}(?:\.\d{1,4}){2,5}": _version}
    if wording.has_spaces:
        patterns |= {_ADDRESS: _address, rf"(?<![\w.])(?<![^\s(\"“])\.(?i:{_ENDINGS})": _ending}
        patterns |= {rf"(?<={LETTER}{{2}})[._](?=[a-z]{{2}})|\\(?=\w)|(?<=\b[A-Z]):(?=\\)": _joint}
    return [Rule(pattern, partial(ways, wording)) for pattern, ways in patterns.items()]


def _groups(wording: Wording, digits: list[str]) -> list[Ways]:
    """Return the ways to say each group of digits as a number. A group that starts with a zero is no number."""
    return [wording.digits(one) if one.startswith("0") else wording.amount(one)[:1] for one in digits]


def _serial(wording: Wording, span: RuleMatch) -> Ways:
    groups = re.findall(r"\d+", span[0])
    is_telephone = len("".join(groups)) >= _FEWEST_DIGITS
    if span[0].startswith(("+", "(")) and not is_telephone:
        return []
    one_by_one, as_numbers = wording.telephone(span[0]), combine(*_groups(wording, groups))
    mixed = combine(*(pool(wording.digits(one), span.read(one))[:3] for one in groups))
    ways = pool(one_by_one, as_numbers, mixed) if is_telephone else pool(as_numbers, one_by_one)
    return combine(pool(wording.symbols["+"][:1], [""]), ways) if span[0].startswith("+") else ways


def _version(wording: Wording, span: RuleMatch) -> Ways:
    if re.fullmatch(wording.number, span[0]):
        return []
    groups = span[0].split(".")
    readings = [[ways[0] for ways in _groups(wording, groups)], [wording.digits(one)[0] for one in groups]]
    return pool(*([f" {point} ".join(said) for point in (*wording.point, "")] for said in readings))


def _address(wording: Wording, span: RuleMatch) -> Ways:
    """Return the ways to say an address. A reader often skips its https:// and its www."""
    whole, rest = span[0], span["rest"]
    starts = dict.fromkeys([rest.rstrip("/"), rest.removeprefix("www.").rstrip("/"), whole])
    return pool(*(_piece_by_piece(wording, address) for address in starts), [""] if span["scheme"] else [])


def _joint(wording: Wording, span: RuleMatch) -> Ways:
    """Return the ways to say a mark inside what may be the name of a file, or may be a slip of the keyboard."""
    return pool([""], _symbol(wording, span[0]))


def _symbol(wording: Wording, mark: str) -> Ways:
    return wording.address_symbols[{".": "dot", ":": "colon"}.get(mark, mark)]


def _ending(wording: Wording, span: RuleMatch) -> Ways:
    return _piece_by_piece(wording, span[0])


def _piece_by_piece(wording: Wording, address: str) -> Ways:
    def ways(piece: str) -> Ways:
        if piece.isdecimal():
            return pool(wording.amount(piece)[:1], wording.digits(piece)[:1])
        if not piece.isalpha():
            return _symbol(wording, piece)
        spelled = wording.letters(piece) if len(piece) <= _LONGEST_SPELLED or piece == "https" else []
        return pool([piece], spelled) if re.search("(?i)[aeiouy]", piece) or not spelled else spelled

    return combine(*(ways(piece) or [""] for piece in re.findall(rf"{LETTER}+|\d+|\S", address)))
