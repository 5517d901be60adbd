from xml.etree import ElementTree

import pytest

from format_tools import records, tags, words, written
from tagwright.errors import InputError

FILE = """<?xml version="1.0"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt><title>Tale</title></titleStmt></fileDesc>
</teiHeader><text><body><head>Untouched</head><p>
<s xml:id="s1"><persName><w pos="NP" lemma="A">A&amp;B</w></persName> <w>ran</w><pc pos=".">.</pc></s></p>
<pb n="2"/><p><s><w><w pos="IN">de</w><w pos="DT">l</w></w></s></p></body></text></TEI>
"""
BNC = """<bncDoc xml:id="A00"><wtext><s n="1"><mw c5="AV0"><w c5="PRF" hw="of" pos="PREP">Of </w>
<w c5="NN1" hw="course" pos="SUBST">course</w></mw><c c5="PUN">.</c></s></wtext></bncDoc>"""


def outline(text):
    return [(node.tag, (node.text or "").strip(), node.get("pos")) for node in ElementTree.fromstring(text).iter()]


def test_everything_is_written_back(load):
    reading = load("a.xml", FILE)
    assert (words(reading), reading.documents[0].name) == ([["A&B", "ran", "."], ["de", "l"]], "Tale")
    assert tags(reading)[0] == ["NP", None, "."]
    assert records(reading)[0].spaces == [" ", "", " "]
    assert outline(written(reading.documents)) == outline(FILE)


def test_bnc(load):
    reading = load("a.xml", BNC)
    assert (words(reading), tags(reading)) == ([["Of", "course", "."]], [["PRF", "NN1", "PUN"]])
    assert tags(load("a.xml", BNC, column="pos")) == [["PREP", "SUBST", None]]
    assert outline(written(reading.documents)) == outline(BNC)


@pytest.mark.parametrize("gone", [0, 1])
def test_well_formed_when_a_sentence_is_left_out(load, gone):
    documents = load("a.xml", FILE).documents + load("b.xml", BNC).documents
    del documents[0].records[gone]
    assert len(records(load("c.xml", written(documents)))) == 2


@pytest.mark.parametrize(
    "doctype", ['[<!ENTITY e "word">]', '[<!ENTITY e SYSTEM "other.txt">]', 'SYSTEM "other.dtd"', "[]"]
)
def test_entities_are_refused(load, saved, doctype):
    saved("other.txt", "word")
    saved("other.dtd", '<!ENTITY e "word">')
    with pytest.raises(InputError, match=r"line 1.*entity"):
        load("a.xml", f"<!DOCTYPE TEI {doctype}><TEI><s><w>a&e;</w></s></TEI>")


def test_comments_are_not_lost_in_silence(load):
    reading = load("a.xml", BNC.replace("<wtext>", "<wtext><!-- check this --><?page 2?>"))
    assert words(reading) == [["Of", "course", "."]]
    assert "XML comment" in str(reading.warnings)
    assert "processing instruction" in str(reading.warnings)
    assert not load("b.xml", BNC).warnings
