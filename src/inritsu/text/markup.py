"""Undo what the web and other programs leave in a text: entities, tags, wrong decoding and odd apostrophes."""

import html.entities
import re

_ENTITY = re.compile(r"&(?:amp;)*(#\d{1,7}|#[xX][\da-fA-F]{1,6}|[A-Za-z][A-Za-z\d]{1,30});")
_INLINE_TAG = re.compile(r"</?(?:[biu]|em|strong|span|small|cite|font|sc|a)(?: [\w-]+=[^<>]{0,300})?>", re.IGNORECASE)
_BLOCK_TAG = re.compile(r"</?(?:p|br|div|li|h[1-6])(?: [\w-]+=[^<>]{0,300})? ?/?>", re.IGNORECASE)
_RAISED = re.compile(r"<sup>\[?(\d{1,3})\]?</sup>|</?su[bp]>", re.IGNORECASE)
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MISDECODED = re.compile(r"â€[^\s\w]|â€[œ˜]|(?<=[a-z])Ã[¡-¿]|Ã[¡-¿](?=[a-z])|Â[¡£°¿]")  # UTF-8 read as Windows-1252
_ACCENT_FOR_APOSTROPHE = re.compile(r"(?<=[A-Za-z])[´`′‛＇](?=[A-Za-z])")
# A tokeniser leaves spaces in a contraction, and a wrong encoding leaves another mark for its apostrophe.
_DAMAGED_APOSTROPHE = re.compile(r"(?<=[A-Za-z])(?: ['’‘] ?|['’] |[\"”?\ufffd])(?=(?:re|ve|ll|[sdmt])(?:[ ,.?!]|$))")


def without_entities(text: str) -> str:
    """Replace HTML's entities with their characters, and remove its tags of emphasis and layout.

    >>> without_entities("Tom &amp; <i>Ann</i>&#8217;s R&D<sup>2</sup>")
    'Tom & Ann’s R&D²'
    """
    text = _RAISED.sub(lambda tag: (tag[1] or "").translate(_SUPERSCRIPTS), text)
    text = _BLOCK_TAG.sub(" ", _INLINE_TAG.sub("", text))
    return _ENTITY.sub(_character, text)


def _character(entity: re.Match[str]) -> str:
    is_known = entity[1].startswith("#") or f"{entity[1]};" in html.entities.html5
    return html.unescape(f"&{entity[1]};") if is_known else entity[0]


def repaired(text: str) -> str:
    """Return the text without markup, and with its apostrophes and accented letters as the writer meant them.

    >>> repaired("It isn´t a cafÃ©")
    "It isn't a café"
    """
    text = _MISDECODED.sub(_decoded_again, without_entities(text))
    return _ACCENT_FOR_APOSTROPHE.sub("'", re.sub(r"\u00ad\s*", "", text))


def with_whole_contractions(text: str) -> str:
    """Mend English contractions.

    >>> with_whole_contractions("I do n't, it ' s so, we?ll see the letter 's' here")
    "I don't, it's so, we'll see the letter 's' here"
    """
    return _DAMAGED_APOSTROPHE.sub("'", re.sub(r"(?<=[a-z]) (?=n['’]t\b)", "", text))


def _decoded_again(match: re.Match[str]) -> str:
    try:
        return match[0].encode("cp1252").decode()
    except UnicodeError:
        return match[0]
