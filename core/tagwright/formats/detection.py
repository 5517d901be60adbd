"""Finding a file's format from its extension and its content."""

import re
from statistics import median, median_low

from tagwright.corpus.tokenise import Splitting, is_final_punctuation, lacks_spaces
from tagwright.formats.common.choosing import TEXT_NAMES, are_spans, fit, look_like_tags, plain_name
from tagwright.formats.common.options import Guess
from tagwright.formats.common.source import Source
from tagwright.formats.common.structure import is_structure
from tagwright.formats.grid.headers import find_header
from tagwright.formats.grid.running import text_columns
from tagwright.formats.kinds.columns import DOCSTART, is_comment
from tagwright.formats.kinds.slash import tagged_share
from tagwright.formats.registry import FORMATS, Format, named_format

_BY_EXTENSION = ("conllu", "csv", "jsonl", "vertical", "xlsx", "docx")
_is_conllu_word = re.compile(r"\d+([-.]\d+)?(\t[^\t]*){9}\s*$").match
_has_xml_words = re.compile(r"<(\w+:)?(w|pc|TEI|TEI\.2|teiCorpus|bncDoc)[\s>]").search


def format_to_read(source: Source) -> Format:
    name = source.options.format or _find_format(source)
    found = named_format(name)
    source.settle(format=found.name)
    if not found.raw and not source.is_archive and re.match(r"```\w*\n", source.sample):
        raise source.error("the file begins with a Markdown code fence (```). Remove the fences.", 1)
    return found


def _find_format(source: Source) -> str:
    if source.is_archive:
        with source.archive() as archive:
            folders = {name.partition("/")[0] for name in archive.namelist()}
        if not folders & {"word", "xl"}:
            raise source.error("this archive is neither .docx nor .xlsx. Unpack it, or save it as one of those.")
        return "docx" if "word" in folders else "xlsx"
    extension = source.path.suffix.lower()
    claims = [entry.name for entry in FORMATS.values() if extension in entry.extensions]
    if len(claims) == 1 and claims[0] in _BY_EXTENSION:
        return claims[0]
    name, rival = _by_content(source, claims[0] if len(claims) == 1 else None)
    if claims != [name]:
        source.guess(Guess("format", name, (name, rival) if rival else (name,), doubtful=bool(rival)))
    return name


def _by_content(source: Source, claimed: str | None) -> tuple[str, str | None]:
    """The format, and another if the file could as well be that."""
    sample = source.sample.lstrip()
    lines = [stripped for line in sample.split("\n")[:2000] if (stripped := line.strip())]
    if not lines:
        return claimed or "text", None
    if sample.startswith("<") and _has_xml_words(sample) and not re.search(r"^[^<\s]+\t", sample, re.MULTILINE):
        return "tei", None
    if re.match(r'(\[\s*)?\{\s*"[^"\n]*"\s*:', sample):
        return "jsonl", None
    rows = [line for line in lines if not is_comment(line) and not line.startswith(DOCSTART)]
    if 2 * sum(bool(_is_conllu_word(row)) for row in rows) > len(rows) or "# global.columns = ID FORM" in sample[:99]:
        return "conllu", None
    words = [row for row in rows if not is_structure(row)]
    if (len(words) < len(rows) and is_structure(rows[0])) or "</s>" in rows:
        plain = sum(("\t" in row or " " not in row) and not re.search("</.*>", row) for row in words)
        if words and plain >= 0.9 * len(words):
            return "vertical", None
        if claimed == "tei" or sample.startswith("<?xml"):
            return "tei", None
    if claimed in ("tei", "slash") or sample.startswith("<?xml"):
        return claimed or "tei", None
    if not rows or any(line.startswith(DOCSTART) for line in lines):
        return "columns", None
    if not any("\t" in row for row in rows):
        for delimiter in ",;":
            header = find_header([[cell.strip(' "') for cell in row.split(delimiter)] for row in rows[:50]])
            if header is not None and delimiter in rows[header] and delimiter in rows[-1] + rows[len(rows) // 2]:
                return "csv", None
    elif _has_text_a_row([row.split("\t") for row in rows]):
        return "csv", None
    if claimed == "columns":
        delimited = any(all(mark in row for row in rows) for mark in ",;")
        return ("csv" if delimited and not any("\t" in row or " " in row for row in rows) else "columns"), None
    return _plain_format(source, rows)


def _has_text_a_row(rows: list[list[str]]) -> bool:
    """A spreadsheet of running text, saved with tabs."""
    if (header := find_header(rows[:50])) is None:
        return False
    names, body = rows[header], rows[header + 1 :]
    values = [[row[place] if place < len(row) else "" for row in body] for place in range(len(names))]
    return any(plain_name(names[place]) in TEXT_NAMES for place in text_columns(names, values, range(len(names))))


def _plain_format(source: Source, rows: list[str]) -> tuple[str, str | None]:
    """Tell columns and word/TAG from running text."""
    options = source.options
    tabbed = [row.split("\t") for row in rows if "\t" in row]
    single = [row for row in rows if "\t" not in row and " " not in row]
    short_cells = bool(tabbed) and median(max(cell.count(" ") for cell in cells[:2]) for cells in tabbed) < 2
    if short_cells and len(tabbed) + len(single) >= 0.7 * len(rows):
        return "columns", None
    _, share = tagged_share(rows, options.tags)
    if share < 0.9 and (found := _spaced_columns(source, rows, len(single))):
        return found
    if share >= 0.3 or options.tag_separator:
        return "slash", None
    if share >= 0.05:
        return "slash", "text"
    punctuated = sum(bool(re.search(r"\w[.!?,。，！？]$|[。，！？]\w", row)) for row in single)
    a_word_a_line = len(single) >= max(3, 0.95 * len(rows)) and 4 * punctuated < len(single)
    unspaced = lacks_spaces("\n".join(rows)) and median(map(len, rows)) > 6
    if a_word_a_line and not unspaced and options.splitting == Splitting():
        return "columns", None
    return "text", None


def _spaced_columns(source: Source, rows: list[str], single: int) -> tuple[str, str | None] | None:
    """Lines of one length may be columns between spaces, or only prose made to a pattern."""
    options = source.options
    spaced = [cells for row in rows if len(cells := row.split()) > 1]
    width = median_low(map(len, spaced)) if spaced else 0
    even = [cells for cells in spaced if len(cells) == width]
    if not even or len(even) + single < 0.8 * len(rows):
        return None
    if options.column or (len(rows) > 2 and find_header([row.split() for row in rows[:50]]) == 0):
        return "columns", None
    if len(rows) < 2 or 2 * sum(is_final_punctuation(cells[-1][-1]) for cells in even) > len(even):
        return None
    words, *others = map(list, zip(*even, strict=True))
    tagged = [cells for cells in others if look_like_tags(cells, words) and any(map(str.isalpha, "".join(cells)))]
    in_capitals = any(2 * sum(map(str.isupper, cells)) > len(cells) for cells in tagged)
    if len(rows) < 50 and all(map(str.isupper, words)):
        tagged, in_capitals = [], False
    if in_capitals or any(fit(cells, options.tags) > 0.5 or are_spans(cells) for cells in others):
        return "columns", None
    if tagged and width <= 3 and 3 * sum(word[0].isupper() for word in words) < 2 * len(words):
        has_breaks = 2 <= len(re.split(r"\n\s*\n", source.sample.strip())) < len(rows)
        return ("columns", None) if has_breaks else ("columns", "text") if width == 2 else None
    return None
