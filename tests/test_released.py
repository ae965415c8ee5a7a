"""Whatever a release promised still holds. surface.py makes the records in released/."""

import json
from pathlib import Path

import pytest
import surface

import dspcourse as dsp

RECORDS = [json.loads(path.read_text()) for path in sorted((Path(__file__).parent / "released").glob("*.json"))]


def released(part):
    return [pytest.param(key, value, id=key) for record in RECORDS for key, value in record[part].items()]


def assert_in_order(old, new):
    """New steps may come between the old ones, but an old title must still find one step."""
    assert [title for title in new if title in old] == old


@pytest.mark.parametrize(("path", "old"), released("names"))
def test_a_name_is_there_and_takes_the_same_calls(path, old):
    owner, _, member = path.partition(":")
    thing = surface.find(owner)
    if member in surface.fields(thing):
        return
    thing = getattr(thing, member) if member else thing
    if old is None:
        return
    new = surface.parameters(thing)
    positional = [each for each in old if each[1].startswith("POSITIONAL")]
    assert [each[0] for each in new[: len(positional)]] == [each[0] for each in positional]
    by_name = {each[0]: each for each in new}
    for each in old:
        assert by_name.pop(each[0])[: len(each)] == each  # a required parameter may gain a default
    assert all(default or kind.startswith("VAR") for _, kind, *default in by_name.values())  # a new one needs one


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("check", "dspcourse.course.check"),
        ("examples", "dspcourse.course.examples"),
        ("explore", "dspcourse.display.explore"),
        ("matlab", "dspcourse.matlab"),
        ("plot", "dspcourse.display.plot"),
        ("sound", "dspcourse.display.sound"),
    ],
)
def test_a_short_name_gives_what_the_released_path_gives(name, path):
    module = surface.find(path)
    assert all(getattr(getattr(dsp, name), each) is getattr(module, each) for each in module.__all__)


@pytest.mark.parametrize(("command", "words"), released("commands"))
def test_a_command_keeps_its_options(command, words):
    assert set(words) <= set(surface.commands()[command])


@pytest.mark.parametrize(("call", "old"), released("titles"))
def test_a_derivation_keeps_its_step_titles(call, old):
    assert_in_order(old, surface.titles(call))


@pytest.mark.parametrize(("name", "old"), released("problems"))
def test_a_seed_gives_the_same_problem(name, old):
    new = surface.problem(old["topic"], old["seed"])
    assert new["given"] == old["given"]
    assert_in_order(old["titles"], new["titles"])
