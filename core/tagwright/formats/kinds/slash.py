"""word/TAG and word_TAG, a sentence or a word a line. The last separator in a token is the one that counts."""

import re
import sys
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, islice

from tagwright.corpus.records import Document, Record
from tagwright.corpus.tokenise import group_at_punctuation
from tagwright.errors import TagwrightError
from tagwright.formats.common import limits
from tagwright.formats.common.choosing import fit
from tagwright.formats.common.notes import quoted
from tagwright.formats.common.options import Guess
from tagwright.formats.common.output import CONTINUED, Output
from tagwright.formats.common.source import Items, Source

_SEPARATORS = "/_|"
_GAP = re.compile("[ \t\n\r\0\x0b\x0c]")
_tokens = re.compile("[^ \t\x0b\x0c]+").findall


def tagged_share(lines: Sequence[str], known: Collection[str] = ()) -> tuple[str, float]:
    """The likeliest separator, and the share of tokens that it gives something like a tag."""
    tokens = [token for line in lines[:2000] for token in _tokens(line[:20_000])][:20_000]
    shares = {}
    for separator in _SEPARATORS:
        cut = [token.rpartition(separator) for token in tokens if "://" not in token]
        pairs = {(word, tag) for word, _, tag in cut if word}
        words_with = Counter(tag for _, tag in pairs)
        tags = [tag for word, _, tag in cut if word and not tag.isdecimal()]
        # Where nearly every token has one, anything is a tag. Elsewhere "and/or" must not count.
        if len(tags) < 0.9 * len(tokens):
            tags = [tag for tag in tags if tag.upper() == tag or words_with[tag] > 2 or fit([tag], known)]
            tags = tags if len(tags) > 1 else []
        shares[separator] = len(tags) / max(1, len(tokens))
    best = max(shares, key=shares.__getitem__)
    return best, shares[best]


def read(source: Source) -> Items:
    lines_ahead = islice(source.lines(final=False), limits.SENTENCE_WORDS + 2)
    head = [line.strip()[:2000] for _, line in lines_ahead]
    filled = [line for line in head if line]
    separator = source.options.tag_separator
    if not separator:
        separator, _ = tagged_share(filled, source.options.tags)
        source.guess(Guess("tag_separator", separator, tuple(_SEPARATORS)))
        source.settle(tag_separator=separator)
    word_a_line = len(filled) > 1 and all(len(_tokens(line)) == 1 for line in filled[:2000])
    yield source.document(separator=separator, word_a_line=word_a_line)
    lines = ((number, _tokens(line)) for number, line in source.lines())
    if not word_a_line:
        sentences = (line for line in lines if line[1])
    elif sum(is_filled for is_filled, _ in groupby(head, bool)) > 1:
        blocks = (islice(run, limits.SENTENCE_WORDS + 1) for full, run in groupby(lines, lambda x: bool(x[1])) if full)
        sentences = (_joined(list(block)) for block in blocks)
    else:
        source.warn("The file marks no sentence breaks, so it was split at sentence-final punctuation")
        groups = group_at_punctuation(
            (line for line in lines if line[1]),
            lambda line: line[1][-1].rpartition(separator)[0] or line[1][-1],
            limits.SENTENCE_WORDS,
        )
        sentences = (_joined(group) for group in groups)
    for source.line, tokens in sentences:
        source.check_sentence(len(tokens), source.line)
        yield _record(source, tokens, separator)


def _joined(lines: list[tuple[int, list[str]]]) -> tuple[int, list[str]]:
    return lines[0][0], [token for _, tokens in lines for token in tokens]


def _record(source: Source, tokens: list[str], separator: str) -> Record:
    words: list[str] = []
    tags: list[str | None] = []
    for token in tokens:
        word, _, tag = token.rpartition(separator)
        if not word:
            word, tag = token, ""
            source.warn(f"A word with no {separator}TAG was read as untagged", source.line)
        words.append(sys.intern(word))
        tags.append(tag if tag and tag != "_" else None)
    return Record(words, tags)


def write(output: Output, documents: Iterator[Document]) -> None:
    options = output.options
    if options.details:
        output.leave_out("sources, confidence and grades")
    layout = None
    for document in documents:
        if layout is None:
            layout = document.layout if output.is_own(document) else {}
        elif not document.layout.get(CONTINUED):
            output.leave_out("the breaks between documents")
        output.leave_out_rest(document)
        free = (mark for mark in _SEPARATORS if not any(mark in tag for tag in options.tags))
        separator = options.tag_separator or layout.get("separator") or next(free, "/")
        for record in document.records:
            words = output.fitted(record.words, _GAP, "a space inside a word", "_")
            tags = output.fitted(output.tags(record, ""), _GAP, "a space inside a tag", "-")
            if separator in "".join(tags):
                tag = next((tag for tag in tags if separator in tag), None)
                if tag:
                    raise TagwrightError(
                        f"The tag {quoted(tag)} has the separator {separator} in it, so it could not be read back. "
                        "Choose another separator or format."
                    )
            tokens = [word + separator + tag for word, tag in zip(words, tags, strict=True)]
            output.lines([*tokens, ""] if layout.get("word_a_line") else [" ".join(tokens)])
