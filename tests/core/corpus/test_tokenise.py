import random

import pytest

from tagwright.corpus.tokenise import Splitting, split_text


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (
            "Dr. Lee got $3.50, e.g. now. It's well-known!",
            {},
            "Dr. Lee got $ 3.50 , e.g. now . | It's well-known !",
        ),
        ('"Why?" he asked. J. Doe left.', {}, '" Why ? " he asked . | J . Doe left .'),
        ("He *** said ===== a=b *go", {}, "He *** said ===== a = b * go"),
        ("one ran. two sat.", {}, "one ran . | two sat ."),
        ("See http://a.org/b?c=1. Or a@b.org.", {}, "See http://a.org/b?c=1 . | Or a@b.org ."),
        ("cafe\u0301 می\u200cروم 👩\u200d🎨", {}, "cafe\u0301 می\u200cروم 👩\u200d🎨"),
        ("यह घर है। वह नहीं।", {}, "यह घर है । | वह नहीं ।"),
        ("هل أنت هنا؟ نعم۔ لا", {}, "هل أنت هنا ؟ | نعم ۔ | لا"),
        ("ሰላም ነው። Այո։ Τι κάνεις; Καλά.", {}, "ሰላም ነው ። | Այո ։ | Τι κάνεις ; | Καλά ."),
        ("他说：“我们去学校。”你用CD吗？", {}, "他 说 ： “ 我 们 去 学 校 。 ” | 你 用 CD 吗 ？"),
        ("我们 去 学校 。 好", {}, "我们 去 学校 。 | 好"),
        ("ฉัน|กิน|ข้าว", {"separator": "|"}, "ฉัน กิน ข้าว"),
        ("'a'a ka' l'eau", {"letters": "'"}, "'a'a ka' l'eau"),
        ("l'eau dit-il", {"inner_characters": ""}, "l ' eau dit - il"),
        ("Se bl.a. Oslo. Ja", {"abbreviations": ("bl.a.",)}, "Se bl.a. Oslo . | Ja"),
        ("A b. C d\ne", {"sentence_per_line": True}, "A b . C d | e"),
        ("do n't U.S. , x . Y", {"tokenised": True}, "do n't U.S. , x . | Y"),
        ("Title\n\nIt was a\nlong day. We\nslept.", {}, "Title | It was a long day . | We slept ."),
        ("no stops here\nnor here\nor here", {}, "no stops here | nor here | or here"),
    ],
)
def test_splitting(text, options, expected):
    assert " | ".join(" ".join(record.words) for record in split_text(text, Splitting(**options))) == expected


def test_no_character_is_lost():
    rng = random.Random(0)
    for _ in range(500):
        text = "".join(rng.choices("aB1 .!'-\n\t\u0301\u200d\u200f\u200b\u00a0书。”😀\x1c;", k=30)) + "a"
        records = split_text(text, Splitting(word_per_character=rng.random() < 0.5, tokenised=rng.random() < 0.2))
        pairs = [pair for record in records for pair in zip(record.words, record.spaces, strict=True)]
        assert records[0].extra.get("lead", "") + "".join(word + space for word, space in pairs) == text
        assert all(
            word.strip() and "\n" not in word and not space.strip("\u200b\u200f \n\t\xa0\x1c") for word, space in pairs
        )
