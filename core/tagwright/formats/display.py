"""What an imported sentence has that is worth showing beside its words."""

import re
from typing import NamedTuple

from tagwright.corpus.records import Record
from tagwright.corpus.treebank import misc_items
from tagwright.formats.common.choosing import UNTAGGED, plain_name

_WORD_LINES = {"lemma": "lemma", "lemmas": "lemma", "hw": "lemma", "gloss": "gloss", "glosses": "gloss"}
_WORD_LINES |= {"translit": "transliteration", "transliteration": "transliteration"}
_is_translation = re.compile(r"text[_\[][\w\]-]+|translation\w*|translit\w*|english|gloss\w*", re.IGNORECASE).fullmatch


class Display(NamedTuple):
    translations: dict[str, str]  # of the whole sentence, by the file's name for each, such as text_en
    lines: dict[str, list[str]]  # "lemma", "gloss", "transliteration": an item a word, "" where there is none


def display(record: Record) -> Display:
    stated = [comment.lstrip("# ").partition("=")[::2] for comment in record.extra.get("comments", ())]
    stated += [item for item in record.extra.get("fields", {}).items() if isinstance(item[1], str)]
    lines: dict[str, list[str]] = {}
    for name, values in record.columns.items():
        if line := _WORD_LINES.get(plain_name(name)):
            lines[line] = ["" if value in UNTAGGED else value for value in values]
        elif _is_translation(name):
            stated.append((name, " ".join(dict.fromkeys(filter(None, values)))))
    for position, cell in enumerate(record.columns.get("misc", ())):
        for key, _, value in (item.partition("=") for item in misc_items(cell)):
            if line := _WORD_LINES.get(key.lower()):
                lines.setdefault(line, [""] * len(record.words))[position] = value
    translations = {key.strip(): text.strip() for key, text in stated if _is_translation(key.strip()) and text.strip()}
    return Display(translations, {name: values for name, values in lines.items() if any(values)})
