"""Read the text of Word, Excel and EPUB files, and refuse other kinds of document by name.

A paragraph or a row becomes a line, cells are separated by tabs, a heading starts with "# ", and ruby is ｜空《そら》.
"""

import io
import posixpath
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from inritsu.errors import InputError

EXTENSIONS = (".docx", ".xlsx", ".epub", ".pdf", ".rtf", ".doc", ".xls", ".odt", ".ods")  # the first three are read
_REFUSED = {
    b"%PDF-": "a PDF file",
    b"{\\rtf": "an RTF file",
    b"\xd0\xcf\x11\xe0": "an old (.doc, .xls) or password-protected Word or Excel file",
    b"ooBinaryFile": "a binary TextGrid",
}
_REMEDY = "save its text as .txt in UTF-8, or as .docx or .xlsx"
_MAX_BYTES = 200_000_000  # the limit on a document's unpacked text and markup
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_FIELD_RUBY = re.compile(r"\\o\s*\\a\w\(\\s\s*\\up\s*\d+\((.*?)\)[,;](.*?)\)")  # Word's older form of ruby
_BLOCKS = re.compile("p|div|br|li|tr|h[1-6]|section|blockquote|d[dt]|figcaption")
_NOT_THE_TEXT = re.compile(r"\b(toc|landmarks|page-list|cover|colophon|copyright-page|pagebreak|noteref|footnotes?)\b")


def document_text(path: Path, raw: bytes) -> str | None:
    """Return a document's text, or None if the bytes are not a document. The file's name plays no part."""
    for mark, kind in _REFUSED.items():
        if raw.startswith(mark):
            raise InputError(f"{path} is {kind}, which cannot be read; {_REMEDY}")
    if not raw.startswith(b"PK\x03\x04"):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            return "\n".join(_lines(path, archive, raw))
    except (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, KeyError, ValueError, RuntimeError) as error:
        raise InputError(f"{path} is a damaged or locked document ({error}); {_REMEDY}") from None


def _lines(path: Path, archive: zipfile.ZipFile, raw: bytes) -> Iterator[str]:
    names = archive.namelist()
    if sum(member.file_size for member in archive.infolist() if member.filename.endswith("ml")) > _MAX_BYTES:
        raise InputError(f"{path} has over {_MAX_BYTES // 10**6} MB of text; divide it")
    if "word/document.xml" in names:
        return _word_blocks(ElementTree.fromstring(archive.read("word/document.xml")), _heading_styles(archive))
    if "xl/workbook.xml" in names:
        return _excel_rows(raw)
    if "META-INF/container.xml" in names:
        return _epub_lines(path, archive)
    kind = "an OpenDocument file" if "content.xml" in names else "a ZIP archive"
    raise InputError(f"{path} is {kind}, which cannot be read; {_REMEDY}")


def _heading_styles(archive: zipfile.ZipFile) -> set[str]:
    """Return the ids of the heading styles. Japanese Word makes up its own ids, but the names are always English."""
    if "word/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("word/styles.xml")).iter(f"{_W}style")
    return {s.get(f"{_W}styleId", "") for s in styles if re.match("(?i)heading|(sub)?title|toc", _value(s, "name"))}


def _value(element: Element, name: str) -> str:
    found = element.find(f".//{_W}{name}")
    return "" if found is None else found.get(f"{_W}val", "")


def _word_blocks(parent: Element, headings: set[str]) -> Iterator[str]:
    for element in parent:
        if element.tag == f"{_W}p":
            text = _FIELD_RUBY.sub(r"｜\2《\1》", _word_text(element))
            text = re.sub(
                r"\0[^\0]*?(｜[^｜《]*《[^》]*》)?[^\0｜]*\0", lambda field: field[1] or "", text.replace("\0\0", "")
            )
            yield f"# {text}" if text.strip() and _value(element, "pStyle") in headings else text
        elif element.tag == f"{_W}tr":
            yield "\t".join(_cell("\n".join(_word_blocks(cell, set()))) for cell in element.iter(f"{_W}tc"))
        else:
            yield from _word_blocks(element, headings)


def _word_text(element: Element) -> str:
    """Return an element's text with its tracked changes accepted. A field's code is put between two NULs."""
    tag = element.tag.rpartition("}")[2]
    if tag in ("del", "moveFrom", "pPr", "rPr", "Fallback"):
        return ""
    if tag == "instrText":
        return f"\0{element.text or ''}\0"
    if tag == "ruby":
        base, reading = ("".join(map(_word_text, element.findall(_W + part))) for part in ("rubyBase", "rt"))
        return f"｜{base}《{reading}》"
    own = {"t": element.text or "", "tab": "\t", "br": "\n", "cr": "\n"}.get(tag, "")
    return own + "".join(map(_word_text, element))


def _cell(text: str) -> str:
    return " ".join(text.split())


def _excel_rows(raw: bytes) -> Iterator[str]:
    """Yield the rows of every visible sheet."""
    import openpyxl  # slow to import

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that it does not know
        book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
            sheet.reset_dimensions()  # some programs declare a sheet's dimensions wrongly
            for row in sheet.iter_rows():
                yield "\t".join(_shown(cell.value, cell.number_format or "") for cell in row)


def _shown(value: object, number_format: str) -> str:
    """Return a cell as Excel shows it, so that an id such as 001, a number with a format, keeps its zeros."""
    if isinstance(value, int | float) and value == int(value):
        return str(int(value)).zfill(len(number_format) if re.fullmatch("0+", number_format) else 0)
    return "" if value is None else _cell(str(value).replace("_x000D_", ""))


def _epub_lines(path: Path, archive: zipfile.ZipFile) -> Iterator[str]:
    """Yield the lines of an EPUB's chapters, in reading order."""
    container = ElementTree.fromstring(archive.read("META-INF/container.xml"))
    package_path = "".join(root.attrib["full-path"] for root in container.findall(".//{*}rootfile")[:1])
    package = ElementTree.fromstring(archive.read(package_path))
    items = {item.get("id"): item for item in package.findall(".//{*}item")}
    encrypted = archive.read("META-INF/encryption.xml") if "META-INF/encryption.xml" in archive.namelist() else b""
    for reference in package.findall(".//{*}itemref"):
        item = items[reference.get("idref")]
        if reference.get("linear") == "no" or "nav" in item.get("properties", "").split():
            continue
        if item.attrib["href"].encode() in encrypted:
            raise InputError(f"{path} is an EPUB file with DRM, which cannot be read; use a copy without it")
        name = posixpath.normpath(posixpath.join(posixpath.dirname(package_path), unquote(item.attrib["href"])))
        chapter = _Html()
        chapter.feed(archive.read(name).decode("utf-8-sig"))
        yield from filter(None, map(str.strip, "".join(chapter.parts).split("\n")))


class _Html(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._skipped: list[str] = []  # the open tags of an element that is not the text
        self._base = 0  # the part at which the base of the next ruby starts

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._skipped:
            self._skipped += [tag] if tag == self._skipped[0] else []
        elif tag in ("head", "script", "style", "rp", "nav") or _NOT_THE_TEXT.search(
            dict(attrs).get("epub:type") or ""
        ):
            self._skipped = [tag]
        elif tag == "ruby":
            self._base = len(self.parts)
        elif tag == "rt":
            self.parts[self._base :] = ["｜", "".join(self.parts[self._base :]).strip(), "《"]
        elif _BLOCKS.fullmatch(tag):
            self.parts.append("\n# " if tag.startswith("h") else "\n")

    def handle_endtag(self, tag: str) -> None:
        if self._skipped:
            self._skipped = self._skipped[:-1] if tag == self._skipped[0] else self._skipped
        elif tag == "rt":
            self.parts.append("》")
            self._base = len(self.parts)
        elif _BLOCKS.fullmatch(tag):
            self.parts.append("\n")

    def handle_data(self, data: str) -> None:
        if not self._skipped:  # a line break in the source is a space, but not in Japanese
            self.parts.append(re.sub(r"\s*\n\s*", " ", re.sub(r"(?<=[　-鿿])\s*\n\s*(?=[　-鿿]|$)", "", data)))
