"""What a glosser reads: words, whatever is given of their analyses, and a translation."""

from collections.abc import Sequence
from typing import NamedTuple

from ..formats.annotated.conllu import Record
from ..formats.annotated.glossed import Analysis, analysis_of, translation_of


class Sentence(NamedTuple):
    forms: Sequence[str]
    analyses: Sequence[Analysis]  # empty where nothing is given
    translation: str = ""

    @classmethod
    def from_record(cls, record: Record) -> "Sentence":
        return cls(record.forms(), list(map(analysis_of, record.words)), translation_of(record))

    @property
    def is_glossed(self) -> bool:
        return any(analysis.is_glossed for analysis in self.analyses)
