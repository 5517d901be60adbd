import json
import re
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest

from tagwright import Project, TagwrightError
from tagwright.cli import main


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def worked(toy, answer):
    project, gold = toy(0, 400, grade_copies=4)
    for _ in range(14):
        answer(project, gold, project.next(8))
        project.train()
    answer(project, gold, project.audit(50))
    project.grade()
    return project


def test_the_figures_agree_with_the_answers_and_sentences(worked):
    figures, answers = worked.quality.figures(), worked.answers()
    pairs = [pair for each in answers for pair in zip(each.shown, each.given, strict=True)]
    wrong = sum(shown != given for shown, given in pairs)
    assert figures.effort.modelled_hours * 3600 == pytest.approx(12.6 * len(answers) + 3.8 * len(pairs) + 5.4 * wrong)
    assert figures.expected == pytest.approx(100 * np.mean([c for s in worked.sentences() for c in s.confidence]))
    assert all(len(each.words) == pairs.count(each[:2]) for each in figures.confusions)
    tags = [tag for sentence in worked.sentences() for tag in sentence.tags]
    assert all(count.given + count.automatic == tags.count(count.tag) for count in figures.tag_counts)
    asked = [s != g for each in answers if not each.audit for s, g in zip(each.shown, each.given, strict=True) if s]
    assert figures.corrections[-1] == pytest.approx((len(asked), sum(asked[-100:])))
    assert 0 < figures.next_hour < 100 - figures.expected
    assert not figures.missing


def test_the_curve_is_saved_and_follows_undo(worked, reopen):
    curve = worked.quality.figures().curve
    assert len(curve) > 4
    project = reopen(worked)
    assert project.quality.figures().curve == curve
    project.undo()
    assert project.quality.figures().curve == curve[:-1]


def test_with_few_labels_no_figure_is_made_up(toy, tmp_path):
    project, _ = toy(3)
    figures = project.quality.figures()
    assert (figures.expected, figures.next_hour, figures.grades, figures.curve) == (None, None, None, [])
    assert f"{100 - project.counts().human} more words" in figures.missing["expected"]
    project.report(tmp_path / "report.html")
    assert "has not been measured" in Page(tmp_path / "report.html").text


@pytest.mark.parametrize("spans", [False, True])
def test_an_empty_project_has_a_report(tmp_path, spans):
    with Project.create(tmp_path / "empty.tagwright", spans=spans) as project:
        project.report(tmp_path / "report.html")
        with pytest.raises(TagwrightError, match="project itself"):
            project.report(project.path)
    assert "No audit has been completed" in Page(tmp_path / "report.html").text


def test_the_report_is_self_contained_and_shows_text_as_text(worked, tmp_path):
    worked.tags.rename("N", "<script>&amp;")
    worked.tags.update("V", description="<img src=x onerror=y>")
    worked.report(tmp_path / "report.html")
    page = Page(tmp_path / "report.html")
    assert "svg" in page.tags
    assert not page.tags & {"script", "img", "link", "iframe", "a"}
    assert not page.attributes & {"src", "href", "onerror"}
    assert "<script>&amp;" in page.text
    assert "<img src=x onerror=y>" in page.text


def test_the_report_lists_only_the_parameters_of_the_strategy_in_use(toy, tmp_path):
    project, _ = toy(0, 5)
    for strategy, listed in (("roi", False), ("qbc", True)):
        project.configure(strategy=strategy)
        project.report(tmp_path / "report.html")
        assert ("committee_size" in Page(tmp_path / "report.html").text) == listed


def test_the_report_names_confusions_of_spans_without_their_labels(tmp_path):
    with Project.create(tmp_path / "names.tagwright", ["PER"], spans=True) as project:
        (key,) = project.add_sentences([["Ann", "Lee", "sang"]])
        project.label(key, {0: "B-PER", 1: "I-PER"}, shown={0: "O", 1: "B-PER"})
        project.report(tmp_path / "report.html")
    text = Page(tmp_path / "report.html").text
    assert "nothingPER1" in text and "PERPER, with other edges1" in text


def test_the_plots_of_the_report_keep_their_look_without_its_style_sheet(worked, tmp_path):
    worked.report(tmp_path / "report.html")
    charts = re.findall("<svg.*?</svg>", (tmp_path / "report.html").read_text(encoding="utf-8"))
    lines = [line for chart in charts for line in ElementTree.fromstring(chart).iter("polyline")]
    assert [(line.get("fill"), line.get("stroke", "")[:1]) for line in lines] == [("none", "#")] * 2


def test_status_and_report_give_the_same_figures(worked, tmp_path, capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as exit:
            main([str(each) for each in arguments])
        assert exit.value.code == 0
        return capsys.readouterr().out

    estimate = worked.estimate()
    worked.close()
    assert "Graded 400 sentences" in run("grade", worked.path, "--copies", 3, "--sample", 0.5)
    run("report", worked.path, tmp_path / "report.html")
    quality, text = json.loads(run("status", worked.path, "--json"))["quality"], Page(tmp_path / "report.html").text
    audit = quality["measured"]["audit"]
    assert audit["accuracy"] == estimate.accuracy
    assert f"{audit['accuracy']:.1f}% (95% interval {audit['low']:.1f} to {audit['high']:.1f})" in text
    assert f"{quality['estimated']['expected']:.1f}%" in text
    assert "3 copies of the tagger, each trained on 50%" in text
    assert f"{audit['low']:.1f} to {audit['high']:.1f}" in run("status", worked.path)
    kept = quality["estimated"]["grades"]["kept"][18]
    assert f"Wrote {kept['sentences']} of" in run(
        "export", worked.path, tmp_path / "out.tsv", "--min-grade", kept["min_grade"]
    )


def test_the_figures_load_no_compiler(worked):
    worked.close()
    script = "import sys, tagwright; tagwright.Project.open(sys.argv[1]).quality.figures(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script, worked.path], capture_output=True, text=True, check=True)
    assert not {"numba", "scipy"} & set(loaded.stdout.split())


def test_the_report_says_what_models_made(toy, tmp_path):
    project, _ = toy(0, 5)
    for name in ("sample", "guesses"):
        (tmp_path / f"{name}.tsv").write_text(f"{name}\tN\nhere\tV\n\n")
    project.import_file(tmp_path / "sample.tsv", metadata={"labelled by": "model"})
    project.import_file(tmp_path / "guesses.tsv", as_suggestions=True)
    project.report(tmp_path / "report.html")
    text = Page(tmp_path / "report.html").text
    assert "2 of them model-labelled" in text
    assert "imported suggestion of another tagger" in text
    assert "annotator" not in text
