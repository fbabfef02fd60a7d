import spacy
from spacy.training import Corpus

from spacy_posinduce.formats.annotated.conllu import Token
from spacy_posinduce.training.corpora import data_paths
from spacy_posinduce.training.material import Material

GIVEN = {"train": "train.spacy", "dev": "dev.spacy", "lexicon": None}


def test_a_projects_own_files_are_used():
    with data_paths(Material([[Token("ta", "DET")]]), GIVEN) as paths:
        assert paths == GIVEN


def test_with_no_label_a_model_still_has_a_sentence_to_be_sized_by():
    with data_paths(Material([]), GIVEN) as paths:
        assert len(list(Corpus(paths["train"])(spacy.blank("xx")))) == 1
