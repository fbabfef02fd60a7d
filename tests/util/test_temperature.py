import numpy as np
import pytest
from scipy.special import expit

from spacy_posinduce.util.temperature import fit_temperature


@pytest.mark.parametrize(("weights", "expected"), [(None, 2), (np.array([1, 1, 1, 1 / 3]), 1)])
def test_the_temperature_makes_the_confidence_the_share_that_is_right(weights, expected):
    """Odds of 9 to 1 are 3 to 1 at a temperature of 2."""

    def confidences(temperature):
        return np.full(4, expit(np.log(9) / temperature))

    found = fit_temperature(confidences, np.arange(4) < 3, (0.3, 6), 0.01, weights)
    assert found == pytest.approx(expected, abs=0.02)
