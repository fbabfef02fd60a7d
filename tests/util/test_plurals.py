import pytest

from spacy_posinduce.util.messages import plural


@pytest.mark.parametrize(
    ("count", "noun", "expected"),
    [
        (0, "word", "0 words"),
        (2000, "word", "2,000 words"),
        (1, "class", "1 class"),
        (3, "class", "3 classes"),
    ],
)
def test_a_noun_agrees_with_its_count(count, noun, expected):
    assert plural(count, noun) == expected
