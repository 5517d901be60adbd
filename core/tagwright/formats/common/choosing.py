"""What columns are called, and which of a file's holds the tags."""

import re
from collections.abc import Collection, Mapping, Sequence

from tagwright.corpus.spans import OUTSIDE
from tagwright.formats.common.options import Guess
from tagwright.formats.common.schemes import is_span_tag, mark_spans
from tagwright.formats.common.source import Source

NONE = "none"
UNTAGGED = ("", "_")


def plain_name(name: str) -> str:
    """A header without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


WORD_NAMES = _names(
    "word words token tokens form wordform surface orth text mot wort palabra palavra parola woord слово 词 詞 単語"
)
ENTITY_NAMES = _names("ner nertag nertags ne netag entity entitytag entitytype namedentity")
TAG_NAMES = ENTITY_NAMES | _names(
    "tag tags label labels pos postag postags partofspeech upos upostag xpos xpostag cpos cpostag c5 "
    "bio iob iob2 biotag chunk chunktag chunktags wordclass class category "
    "wortart étiquette catégorie etiqueta categoría тег частьречи 词性 品詞"
)
SENTENCE_NAMES = _names(
    "sentence sentenceid sentenceno sentencenr sentencenum sentencenumber sentenceidx sentenceindex sent sentid "
    "sentno sentnum sentidx sid utterance utteranceid satz phrase oración frase предложение"
)
TEXT_NAMES = _names(
    "text texts sentence sentences utterance utterances paragraph paragraphs transcript transcription content "
    "texte texto testo tekst satz phrase frase oración текст предложение 文本 句子"
)
DOCUMENT_NAMES = _names("document documentid doc docid file filename textid")
OTHER_NAMES = _names(
    "id index no nr position wordid tokenid wordno tokenno lemma lemmas gloss glosses translation note notes comment "
    "comments speaker feats features head deprel deps misc start end frequency count source confidence grade "
    "date tagsource tagconfidence taggrade spaceafter"
)
_SAME = (_names("upos upostag"), _names("xpos xpostag"), _names("ner nertag nertags ne"), _names("pos postag postags"))


def named_column(source: Source, wanted: str, names: Sequence[str], what: str = "column") -> int:
    """The place of a column given by its name, in any case, or its number from 1."""
    wanted = str(wanted).strip()
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    if wanted in names:
        return names.index(wanted)
    plain = plain_name(wanted)
    for accepted in ({plain}, *(group for group in _SAME if plain in group)):
        for place, name in enumerate(names):
            if plain_name(name) in accepted:
                return place
    listed = ", ".join(f"{number} ({name})" for number, name in enumerate(names[:30], 1))
    raise source.error(f"there is no {what} {wanted!r}. Give a name or a number: {listed}.")


def fit(values: Sequence[str], tags: Collection[str]) -> float:
    """The share of these values, O aside, that the project's tags account for."""
    known = set(tags)
    telling = [value for value in values if value != OUTSIDE]
    hits = sum(value in known or (value[2:] in known and bool(is_span_tag(value))) for value in telling)
    return hits / len(telling) if telling else 0.0


def are_spans(values: Collection[str]) -> bool:
    return mark_spans(set(values)) or set(values) == {OUTSIDE}


def look_like_tags(values: Sequence[str], words: Sequence[str]) -> bool:
    """Tags repeat or are in capitals, and are neither numbers nor lemmas. The lists are of one length."""
    pairs = [(value, word) for value, word in zip(values, words, strict=True) if value not in UNTAGGED]
    worded = [(value.lower(), word.lower()) for value, word in pairs if word[:1].isalpha()]
    if not pairs or all(re.fullmatch(r"[-\d.,]+", value) for value, _ in pairs):
        return False
    if worded and 3 * sum(value == word for value, word in worded) > len(worded):
        return False
    distinct = {value for value, _ in pairs}
    capitals = sum(value.upper() == value and value.isascii() for value, _ in pairs)
    return are_spans(distinct) or capitals > 0.8 * len(pairs) or len(distinct) <= 0.6 * len({w for _, w in pairs})


def choose_tag_column(source: Source, columns: Mapping[str, Sequence[str]], ranked: bool = False) -> str | None:
    """Choose among columns that could hold tags, given by name with a sample of their tags, and report the guess.

    With `ranked`, the format itself prefers the earlier ones.
    """
    options = source.options
    left = [name for name in columns if columns[name]] or list(columns)[-1:]
    if not left:
        return None
    if options.spans is not None:
        left = [name for name in left if are_spans(columns[name]) == options.spans] or left
    fits = {name: fit(columns[name], options.tags) for name in left}
    if (best := max(fits.values())) >= 0.5:
        left = [name for name in left if fits[name] >= best - 0.02]
    elif options.text_only and options.tags and len(columns) > 1 and all(columns[name] for name in left):
        return None  # these are another layer of annotation, to be kept beside the project's tags
    if not ranked:
        spans = [name for name in left if are_spans(columns[name])]
        universal = [name for name in left if plain_name(name) in ("tag", "tags", "upos", "upostag")]
        # The CoNLL shared tasks put the layer to be learnt last.
        left = spans[-1:] or universal[:1] or left
    doubtful = len(left) > 1 and not ranked
    if doubtful and options.text_only:
        return None
    if len(columns) > 1 or plain_name(left[0]) not in TAG_NAMES:
        source.guess(Guess("column", left[0], tuple(left if doubtful else columns), doubtful))
    return left[0]
