import numpy as np
import pytest

from tagwright.corpus.tagset import Tagset
from tagwright.corpus.text import Text
from tagwright.taggers.base import Evidence
from tagwright.taggers.excerpts import excerpt


@pytest.mark.parametrize("rows", [[], [1], [3, 0], [2, 2, 1, 3]])
def test_an_excerpt_is_the_text_that_its_words_would_make(rows):
    sentences, ids = [["a", "caf\u00e9"], ["b", "a", "b"], ["cafe\u0301"], ["c", "caf\u00e9", "a"]], [7, 5, 9, 8]
    whole = Evidence.unlabelled(Text.of(sentences, ids), Tagset.of("X"))
    found = excerpt(whole, np.array(rows, np.int64)).text
    made = Text.of([sentences[row] for row in rows], [ids[row] for row in rows])
    assert (found.spellings, found.types) == (made.spellings, made.types)
    for name in ("ids", "starts", "spelled", "tokens"):
        np.testing.assert_array_equal(getattr(found, name), getattr(made, name), strict=True)
