from urllib.parse import urlencode

from chtcore.problems.typed import Formulation, Variable
from chtcore.ui.pages.problem.form import FIELDS
from chtcore.ui.parts.choosing.own_link import own_settings

FIELD = {"objective": "x*y", "variables": "x, y in [0, 2400]", "solve": 1, "budget": 300}


def test_an_equality_shows_its_tolerance_and_no_room(visit):
    view = visit("problem?" + urlencode(FIELD | {"constraints": "2x + y == 2400"}))
    assert [[cell["text"] for cell in row] for row in view.table("Equalities")] == [
        ["Equality", "State", "Off by", "Tolerance"],
        ["2x + y == 2400", "met", "0.0001", "0.0001"],
    ]
    assert "f would be about 720000 here" in view.text() and "Room left" not in view.text()


def test_a_point_that_was_not_found_is_not_called_impossible(visit):
    text = visit("problem?" + urlencode(FIELD | {"constraints": "x^2 + y^2 == -1"})).text()
    assert "No feasible point found" in text and "Not feasible" not in text


def test_the_form_and_a_link_say_which_labels_were_dropped(visit):
    note = "Dropped as no part of a formula: '(2)'."
    assert visit("problem?" + urlencode({"constraints": "b <= 14   (2)"})).notices == [note]
    pasted = Formulation("", "minimize", "x + y", ["x >= 1   (2)"], [Variable(name, 0, 9) for name in "xy"])
    assert note in visit("compare?" + urlencode(own_settings(pasted)), finish=False).notices


def test_the_objectives_field_keeps_pasted_lines_apart_and_asks(visit):
    assert FIELDS["objective"].rows > 1
    assert "Is this another objective?" in visit("problem?" + urlencode({"objective": "b\n-h"})).text()
