"""The measure that misleads the text model."""

from random import Random

import pytest

from inritsu.accent import audible
from inritsu.accent.joint import text_model
from inritsu.accent.lattice import Lattice
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import from_dictionary
from inritsu_lab.evaluation.wrong_priors import Contest, are_right, contests, misled, read_contests, write_contests

LATTICE = Lattice.of(from_dictionary(Analyser.load()("静かな眼鏡を").words))
TEXT, SAID = text_model.shipped().scores(LATTICE), LATTICE.utterance.phrases


@pytest.mark.parametrize("kind", ["flattened", "one mora off", "further off", "joined", "split"])
@pytest.mark.parametrize("margin", [-3.0, 1.0])
def test_a_prior_is_wrong_exactly_where_it_is_given_a_rival_that_wins(kind, margin):
    text, trials = misled(LATTICE, TEXT, SAID, [Contest(True, kind, margin)], Random(0))
    assert {trial.kind for trial in trials} == {kind}
    assert are_right(trials, SAID, audible.labelling(LATTICE, text, text).phrases).all() == (margin > 0)
    assert Contest(True, kind, pytest.approx(margin)) in contests(LATTICE, text)


def test_contests_are_stored_to_a_quarter_of_a_nat(tmp_path):
    write_contests(tmp_path / "t", [Contest(True, "split", -0.01), Contest(False, "accented", 2.3)] * 2)
    assert read_contests(tmp_path / "t") == [(False, "accented", 2.375)] * 2 + [(True, "split", -0.125)] * 2
