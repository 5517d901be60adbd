"""Reading JSON Lines: tokens with tags (Hugging Face), and text with character spans (Prodigy, doccano).

An object's lists of one item a word become columns, and its other fields are kept in extra["fields"]. The sentences
cut from one text share extra["line"]. The layout names the keys that held the words, the tags and the spans.
"""

import json
from collections import defaultdict
from itertools import islice
from typing import Any

from tagwright.corpus.records import Record
from tagwright.corpus.spans import OUTSIDE, Span
from tagwright.corpus.tokenise import Bounds, cut_records, sentence_starts, word_bounds
from tagwright.formats.common import limits
from tagwright.formats.common.choosing import NONE, TAG_NAMES, UNTAGGED, choose_tag_column, named_column, plain_name
from tagwright.formats.common.details import MODEL, set_suggestions
from tagwright.formats.common.notes import quoted
from tagwright.formats.common.source import Items, Source
from tagwright.formats.containers.json_values import objects
from tagwright.formats.kinds.jsonl.offsets import cut_words, label_words, locate
from tagwright.formats.kinds.text import settle_splitting

SOURCES, CONFIDENCE, GRADE = "tag_sources", "tag_confidence", "tag_grade"
DOCUMENT, METADATA = "document", "document_metadata"
_WORD_KEYS = ("tokens", "words")
_TEXT_KEYS = ("text", "data", "content", "sentence")
_SPAN_KEYS = ("spans", "entities", "label", "labels", "ents")
_Object = dict[str, Any]


def _is_list_of(value: Any, *kinds: type | None) -> bool:
    return isinstance(value, list) and all(
        item is None if item is None and None in kinds else type(item) in kinds for item in value
    )


def _word_key(value: _Object) -> str | None:
    return next((key for key in _WORD_KEYS if value.get(key) and _is_list_of(value[key], str, int, float)), None)


def _text_key(value: _Object) -> str | None:
    return next((key for key in _TEXT_KEYS if isinstance(value.get(key), str)), None)


def _span_key(value: _Object) -> str | None:
    keys = [key for key in _SPAN_KEYS if _is_list_of(value.get(key), list, dict)]
    return next((key for key in keys if value[key]), keys[0] if keys else None)


def read(source: Source) -> Items:
    column, sample = _survey(source)
    source.settle(column=column or NONE)
    settle_splitting(source, sample)
    layout: dict[str, Any] = {"column": column}
    document, name = None, None
    for number, (line, value) in enumerate(objects(source)):
        source.line = line
        named = value.pop(DOCUMENT) if isinstance(value.get(DOCUMENT), str) else name
        metadata = value.pop(METADATA, None)
        if _word_key(value):
            records = [_from_tokens(source, value, column, layout)]
        elif _text_key(value):
            records = _from_text(source, value, layout)
            for record in records:
                record.extra["line"] = number
        elif any(value.get(key) == [] for key in _WORD_KEYS):
            records = []
        else:
            raise source.error('the object has neither "tokens", a list of words, nor "text".', line)
        if not records:
            source.warn("An object with no words was left out", line)
            continue
        if document is None or named != name or metadata is not None:
            document, name = source.document(named), named
            # Shared, since which keys the file uses may only show further down.
            layout |= document.layout
            document.layout = layout = dict(layout)
            document.metadata = {key: str(text) for key, text in metadata.items()} if isinstance(metadata, dict) else {}
            yield document
        if fields := {key: item for key, item in value.items() if key not in (SOURCES, CONFIDENCE, GRADE)}:
            for record in records:
                record.extra["fields"] = fields
        yield from records


def _survey(source: Source) -> tuple[str | None, str]:
    """The key of the tags, and a sample of the texts."""
    found: defaultdict[str, list[str]] = defaultdict(list)
    texts: list[str] = []
    for number, (_, value) in enumerate(islice(objects(source, final=False), 20_000 if source.previewing else None)):
        if word_key := _word_key(value):
            for key, items in value.items():
                if key not in (word_key, SOURCES) and items and _is_list_of(items, str, int, None):
                    tags = (_tag(source, item, strict=False) for item in items)
                    found[key] += filter(None, tags) if len(found[key]) < 3000 else ()
        elif (text_key := _text_key(value)) and len(texts) < 200:
            texts.append(value[text_key][:2000])
        if number > 200 and (texts or any(found.values()) or number > 50_000):
            break
    source.column_names = list(found)[: limits.COLUMNS]
    sample = "\n\n".join(texts)
    wanted = source.options.column
    if wanted and found:
        return None if wanted == NONE else source.column_names[
            named_column(source, wanted, source.column_names)
        ], sample
    named = {
        key: tags for key, tags in found.items() if plain_name(key) in TAG_NAMES or plain_name(key).endswith("tags")
    }
    if source.options.spans is not False and (entities := [key for key in named if plain_name(key).startswith("ner")]):
        named = {entities[0]: named[entities[0]]}
    unnamed = {key: tags for key, tags in found.items() if not plain_name(key).startswith(("lemma", "gloss", "space"))}
    return choose_tag_column(source, named or unnamed), sample


def _tag(source: Source, item: str | int | None, strict: bool = True) -> str | None:
    options = source.options
    if not isinstance(item, int):
        return None if item is None or item.strip() in UNTAGGED else item.strip()
    if item < 0:  # Hugging Face's mark for no label
        return None
    if item < len(options.tag_names):
        return options.tag_names[item]
    if strict and not options.text_only:
        if options.tag_names or options.spans:
            raise source.error(
                f"the tags are numbers, and {item} has no name. Give the data set's names in order with --tag-names.",
                source.line,
            )
        source.warn("The tags are numbers and were read as such. To name them, give their names with --tag-names")
    return str(item)


def _from_tokens(source: Source, value: _Object, column: str | None, layout: dict[str, Any]) -> Record:
    layout["words"] = key = _word_key(value)
    words = [str(word) for word in value.pop(key or "")]
    if not all(map(str.strip, words)):
        raise source.error("one of the tokens is empty or only white space.", source.line)
    record = Record(words)
    bounds = locate(value["text"], words) if isinstance(value.get("text"), str) else None
    if bounds:
        (record,) = cut_records(value.pop("text"), bounds, [0])
        layout["text"] = "text"
    tags = value.pop(column or "", None)
    if tags:
        if not _is_list_of(tags, str, int, None) or len(tags) != len(words):
            raise source.error(
                f"{quoted(column or '')} must have one tag for each of {len(words)} tokens.", source.line
            )
        record.tags = [_tag(source, item) for item in tags]
        if not source.options.tag_names and any(isinstance(item, int) for item in tags):
            layout["numbers"] = True
    if (span_key := _span_key(value)) and (tags or bounds):
        layout["spans"] = span_key
        spans = value.pop(span_key)
        if bounds and not tags:
            text = record.extra.get("lead", "") + "".join(map(str.__add__, words, record.spaces or ()))
            (record,) = _labelled(source, text, bounds, _spans(source, spans, text, layout), whole=True)
    elif span_key and value[span_key] and not source.options.text_only:
        raise source.error(f'{quoted(span_key)} needs a "text" that the tokens make up.', source.line)
    if record.spaces:
        record.spaces[-1] = " "  # the text stops here, but is not joined to the next sentence
    if isinstance(sources := value.get(SOURCES), list) and len(sources) == len(record.words):
        set_suggestions(record, sources)
    for name, items in list(value.items()):
        if name not in (SOURCES, CONFIDENCE) and isinstance(items, list) and len(items) == len(record.words):
            as_text = _is_list_of(value.pop(name), str)
            record.columns[name] = items if as_text else [json.dumps(item) for item in items]
            if not as_text and name not in layout.setdefault("encoded", []):
                layout["encoded"].append(name)
    return record


def _from_text(source: Source, value: _Object, layout: dict[str, Any]) -> list[Record]:
    layout["text"] = key = _text_key(value)
    text = value.pop(key or "")
    tokens = value.pop("tokens", None)
    bounds = None
    if tokens and _is_list_of(tokens, dict) and _is_list_of(forms := [token.get("text") for token in tokens], str):
        bounds = locate(text, [form for form in forms if form.strip()])
        layout["token_objects"] = True
    given = bool(bounds)
    bounds = bounds or word_bounds(text, source.options.splitting)
    span_key = _span_key(value)
    if span_key:
        layout["spans"] = span_key
    items = value.pop(span_key) if span_key else None
    if value.get("answer") in ("reject", "ignore") and items is not None:
        source.warn("The spans of a rejected or ignored example were not taken as tags", source.line)
        del value["answer"]
        items = None
    spans = None if items is None or source.options.text_only else _spans(source, items, text, layout)
    records = _labelled(source, text, bounds, spans, whole=given)
    if given and records:
        if any("tag" in token for token in tokens) and len(tokens) == len(records[0].words):
            tags = [token.get("tag") for token in tokens]
            records[0].tags = [_tag(source, tag) if isinstance(tag, str) else None for tag in tags]
        if isinstance(sources := value.get(SOURCES), list) and len(sources) == len(records[0].words):
            set_suggestions(records[0], sources)
    elif value.get(SOURCES) and MODEL in str(value[SOURCES]):
        for record in records:
            set_suggestions(record, [MODEL] * len(record.words))
    return records


def _labelled(source: Source, text: str, bounds: list[Bounds], spans: list[Span] | None, whole: bool) -> list[Record]:
    """The text's sentences, or with `whole` the text as one. No sentence ends inside a span."""
    splitting = source.options.splitting
    cut = cut_words(bounds, spans or ())
    if len(cut) > len(bounds):
        source.warn("A word was split where a span begins or ends inside it", source.line)
    labels, lost = label_words(cut, spans) if spans is not None else ([OUTSIDE] * len(cut), [])
    for _ in lost:
        source.warn("A span was left out because it overlaps a longer one or covers no word", source.line)
    starts = [0] * bool(cut) if whole else [at for at in sentence_starts(text, cut, splitting) if labels[at][0] != "I"]
    records = cut_records(text, cut, starts, splitting.separator)
    for record, start in zip(records, starts, strict=True):
        record.tags = None if spans is None else list(labels[start : start + len(record.words)])
    return records


def _spans(source: Source, items: list[Any], text: str, layout: dict[str, Any]) -> list[Span]:
    spans = []
    for item in items:
        if isinstance(item, list):
            layout["span_keys"] = []
            start, end, kind, *_ = [*item, None, None, None]
        else:
            names = ("start_offset", "end_offset") if "start_offset" in item else ("start", "end")
            layout["span_keys"] = [*names, next((key for key in ("type", "entity") if key in item), "label")]
            layout["span_keys"][2] = "label" if "label" in item else layout["span_keys"][2]
            start, end, kind = map(item.get, layout["span_keys"])
        if type(start) is not int or type(end) is not int or type(kind) not in (str, int) or not str(kind).strip():
            raise source.error(f"the span {quoted(json.dumps(item))} needs a start, an end and a label.", source.line)
        stated = item.get("text") if isinstance(item, dict) else None
        if isinstance(stated, str) and text[start:end] != stated:
            # Tools that run in a browser count a character beyond U+FFFF as two.
            units = text.encode("utf-16-le")
            start, end = (len(units[: 2 * edge].decode("utf-16-le", "ignore")) for edge in (start, end))
            if text[start:end] != stated:
                raise source.error(f"the span {quoted(stated)} is not at the offsets given for it.", source.line)
        if not 0 <= start < end <= len(text):
            raise source.error(
                f"the span from {start} to {end} is not within the {len(text)} characters of its text.", source.line
            )
        spans.append(Span(start, end, str(kind).strip()))
    return spans
