"""Raw text."""

from collections.abc import Iterable

from tagwright.corpus.tokenise import cut_records, sentence_starts, suited_to, word_bounds
from tagwright.formats.common import limits
from tagwright.formats.common.options import Guess
from tagwright.formats.common.source import Items, Source

_STEP = 1 << 15


def read(source: Source) -> Items:
    return sentences(source, source.sample, source.chunks())


def settle_splitting(source: Source, sample: str) -> None:
    given = source.options.splitting
    splitting = suited_to(sample, given)
    if splitting.word_per_character and given.word_per_character is None and not (given.tokenised or given.separator):
        source.guess(Guess("word_per_character", "yes", ("yes", "no")))
    source.settle(splitting=splitting)
    source.raw = bool(sample)


def sentences(source: Source, sample: str, chunks: Iterable[str]) -> Items:
    """Split a text that comes in chunks. The last two sentences of each wait, since more may change them."""
    settle_splitting(source, sample)
    splitting = source.options.splitting
    yield source.document()
    rest, line = "", 1
    steps = (chunk[start : start + _STEP] for chunk in chunks for start in range(0, len(chunk), _STEP))
    while True:
        step = next(steps, None)
        # A file with no last newline reads as one that has it.
        text = rest + (step or "\n" * (not rest[-1:].isspace()))
        bounds = word_bounds(text, splitting)
        starts = sentence_starts(text, bounds, splitting)
        if step is None:
            done, rest = len(bounds), ""
        else:
            done = starts[-2] if len(starts) > 1 else 0
            cut = bounds[done][0] if done else 0
            text, rest = text[:cut], text[cut:]
            _check_waiting(source, rest, bounds[-1] if bounds else (0, 0), len(bounds) - max(starts, default=0), line)
        starts = [start for start in starts if start < done]
        at = 0
        for start, record in zip(starts, cut_records(text, bounds[:done], starts, splitting.separator), strict=True):
            line += text.count("\n", at, bounds[start][0])
            source.line, at = line, bounds[start][0]
            yield record
        line += text.count("\n", at)
        if step is None:
            return


def _check_waiting(source: Source, text: str, last_word: tuple[int, int], words: int, line: int) -> None:
    source.check_sentence(words, line)
    if last_word[1] - last_word[0] > limits.WORD_CHARACTERS:
        raise source.error(f"a word is longer than the limit of {limits.WORD_CHARACTERS:,} characters.", line)
    if len(text) > limits.RAW_SENTENCE_CHARACTERS:
        raise source.error(
            f"a sentence is longer than the limit of {limits.RAW_SENTENCE_CHARACTERS:,} characters.", line
        )
