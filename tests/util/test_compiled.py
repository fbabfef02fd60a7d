"""Compiled functions, beside the same ones as plain Python."""

import numpy as np
import pytest

from spacy_posinduce.util.compiled import compiled, interpreted


@compiled
def inverse(x):
    return 1 / x


@compiled
def twice_the_inverse(x):
    return 2 * inverse(x)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("is_brief", [False, True])
def test_one_calls_another_and_division_by_zero_is_quiet(is_brief):
    with interpreted(is_brief):
        assert twice_the_inverse(np.array([4.0, 0.0])).tolist() == [0.5, np.inf]
