import pytest

from format_tools import words
from tagwright.corpus.tokenise import Splitting
from tagwright.errors import InputError
from tagwright.formats import DoubtfulGuess

FRENCH = "Le garçon a déjà mangé la crème brûlée à côté de la fenêtre"
TEXTS = {
    "cp1252": FRENCH,
    "mac_roman": FRENCH,
    "utf-8-sig": FRENCH,
    "utf-16": FRENCH,
    "utf-16-le": FRENCH,
    "utf-16-be": "Вчера мы долго гуляли",
    "utf-32": FRENCH,
    "cp1250": "Wczoraj długo chodziliśmy po mieście i każdy był zmęczoną osobą",
    "cp1251": "Вчера мы долго гуляли по старому городу и пили чай",
    "koi8-r": "Вчера мы долго гуляли по старому городу и пили чай",
    "cp1253": "Χθες περπατήσαμε πολύ στην παλιά πόλη",
    "cp1254": "Dün akşam çarşıda dolaştık ve sıcak yoğurt çorbası içtik",
    "cp1256": "ذهبنا أمس إلى المدينة القديمة وشربنا الشاي",
    "gbk": "我们 昨天 在 老城 散步 然后 喝 了 茶",
    "cp932": "昨日 は 古い 町 を 歩いて お茶 を 飲み ました",
    "cp949": "우리는 어제 오래된 도시를 걷고 차를 마셨습니다",
}


@pytest.mark.parametrize("encoding", TEXTS)
def test_encodings(load, encoding):
    expected = TEXTS[encoding].split()
    assert words(load("a.tsv", "".join(f"{word}\tX\r\n" for word in expected).encode(encoding))) == [expected]


def test_too_little_evidence_is_refused(load):
    with pytest.raises(DoubtfulGuess, match=r"cp1250.*--encoding"):
        load("a.txt", b"a ba\xe8ka")
    assert words(load("a.txt", b"a ba\xe8ka", encoding="cp1250")) == [["a", "bačka"]]


@pytest.mark.parametrize("encoding", [None, "utf-8"])
def test_a_stray_byte_is_refused_by_line(load, encoding):
    with pytest.raises(InputError, match="line 3"):
        load("a.txt", "déjà vu\nété\n".encode() + b"caf\xe9\n", encoding=encoding)


@pytest.mark.parametrize("encoding", ["nonsense", "rot13", "zlib", ""])
def test_unknown_encodings(load, encoding):
    with pytest.raises(InputError, match="encoding"):
        load("a.txt", b"ba\xe8ka", encoding=encoding)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_line_ends(load, end):
    found = load("a.txt", f"a b{end}c\u0085d", splitting=Splitting(sentence_per_line=True))
    assert words(found) == [["a", "b"], ["c", "d"]]
