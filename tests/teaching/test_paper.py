import re
from pathlib import Path

import pytest

import dspcourse as dsp
from dspcourse.cli import main
from dspcourse.tutor.topics import TOPICS


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def articles(name):
    return re.findall("<article>(.*?)</article>", Path("paper", name).read_text("utf-8"), re.DOTALL)


def test_each_version_differs_and_its_key_works_its_own_questions():
    assert main(["paper", "6", "bilinear", "order", "--level", "2", "--seed", "secret", "--title", "<Test>"]) == 0
    papers, keys = articles("papers.html"), articles("keys.html")
    questions = [re.findall('<div class="question">(.*?)</div>', paper, re.DOTALL) for paper in papers]
    assert len(papers) == len(keys) == 6 and len({text for each in questions for text in each}) == 12
    for paper, key, asked in zip(papers, keys, questions, strict=True):
        assert all(text in key for text in asked) and "&lt;Test&gt;" in paper
        assert "secret" not in paper and "Digital filter" not in paper and "Digital filter" in key
    seed = re.search(r"bilinear&#x27;, &#x27;(.*?)&#x27;, level=2", keys[0])[1]
    b0 = dsp.practice("bilinear", seed, level=2).solution()[-1].value.ba[0][0]
    assert f"{b0:.4g}" in keys[0]


def test_a_seed_repeats_the_versions_and_another_keeps_the_old_keys(capsys):
    main(["paper", "1", "order"])
    first = articles("keys.html")
    main(["paper", "1", "order", "--seed", capsys.readouterr().out.split()[-1]])
    assert articles("keys.html") == first and not list(Path("paper").glob("*backup*"))
    main(["paper", "1", "order"])
    assert articles("keys.backup-1.html") == first != articles("keys.html")


def test_an_unknown_topic_is_explained(capsys):
    assert main(["paper", "2", "bilineer"]) == 1
    assert "Did you mean 'bilinear'" in capsys.readouterr().err


@pytest.mark.parametrize("level", ["1", "2"])
def test_every_question_has_its_marks_and_asks_for_each_thing_that_earns_them(level):
    assert main(["paper", "1", *TOPICS, "--level", level, "--seed", "1"]) == 0
    (paper,) = articles("papers.html")
    questions = re.findall('<div class="question">(.*?)</div>', paper, re.DOTALL)
    marks = [int(re.search(r"\[(\d+) marks\]", question)[1]) for question in questions]
    assert len(marks) == len(TOPICS) and f"for {sum(marks)} marks in all" in paper
    for question, total in zip(questions, marks, strict=True):
        assert sum(map(int, re.findall(r"\[(\d)\]", question.partition("Marks for")[2]))) == total
        assert not re.search(r"<code>|\bas (reflection|ladder)|is the bound|(is|are) \$\\(Omega|alpha)\$", question)
