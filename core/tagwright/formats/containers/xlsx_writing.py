"""Writing an Excel workbook."""

import re
import zipfile
from collections.abc import Iterable, Sequence
from typing import BinaryIO
from xml.sax.saxutils import escape

from tagwright.errors import TagwrightError

ROWS = 1_048_576
_needs_escape = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_HEADER_STAYS = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
)
_PARTS = {"worksheet": "worksheets/sheet1.xml", "styles": "styles.xml", "sharedStrings": "sharedStrings.xml"}


def _relationships(targets: dict[str, str]) -> str:
    links = (f'<Relationship Id="{kind}" Type="{_RELATION}/{kind}" Target="{to}"/>' for kind, to in targets.items())
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(links)}</Relationships>'


_FIXED_PARTS = {
    "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="xml" ContentType="application/xml"/>'
    + "".join(
        f'<Override PartName="/xl/{part}" '
        f'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>'
        for kind, part in {"sheet.main": "workbook.xml", **_PARTS}.items()
    )
    + "</Types>",
    "_rels/.rels": _relationships({"officeDocument": "xl/workbook.xml"}),
    "xl/_rels/workbook.xml.rels": _relationships(_PARTS),
    "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATION}">'
    "<bookViews><workbookView/></bookViews>"
    '<sheets><sheet name="Tagwright" sheetId="1" r:id="worksheet"/></sheets></workbook>',
    # Style 1 is the Text format, so that a cell is still text after the user edits it.
    "xl/styles.xml": f'<styleSheet {_MAIN}><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>'
    '</fills><borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="2">'
    '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
}


def write_workbook(file: BinaryIO, rows: Iterable[Sequence[str]]) -> None:
    """One sheet in which every cell is a string."""
    strings: dict[str, int] = {}
    letters: list[str] = []
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in _FIXED_PARTS.items():
            archive.writestr(name, _XML + content)
        with archive.open("xl/" + _PARTS["worksheet"], "w") as part:
            part.write(f"{_XML}<worksheet {_MAIN}>{_HEADER_STAYS}<sheetData>".encode())
            for number, row in enumerate(rows, 1):
                if number > ROWS:
                    raise TagwrightError(f"An Excel sheet holds {ROWS:,} rows. Export as CSV, or fewer documents.")
                letters += map(_column_letters, range(len(letters), len(row)))
                cells = [
                    f'<c r="{column}{number}" s="1" t="s"><v>{strings.setdefault(text, len(strings))}</v></c>'
                    for column, text in zip(letters, map(str, row), strict=False)
                    if text
                ]
                part.write(f'<row r="{number}">{"".join(cells)}</row>'.encode())
            part.write(b"</sheetData></worksheet>")
        with archive.open("xl/" + _PARTS["sharedStrings"], "w") as part:
            part.write(f"{_XML}<sst {_MAIN}>".encode())
            for text in strings:
                safe = escape(_needs_escape.sub(lambda found: f"_x{ord(found[0]):04X}_", text))
                part.write(f'<si><t xml:space="preserve">{safe}</t></si>'.encode())
            part.write(b"</sst>")


def _column_letters(place: int) -> str:
    return (_column_letters(place // 26 - 1) if place >= 26 else "") + chr(65 + place % 26)
