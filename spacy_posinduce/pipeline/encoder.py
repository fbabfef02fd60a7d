"""The component `posinduce_encoder`."""

import io
import zipfile
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from spacy.pipeline import Pipe
from spacy.tokens import Doc

from ..encoders.encoder import Encoder
from ..encoders.vectors import Vectors
from ..files import native
from ..files.atomic import write_bytes
from ..ml.pieces import split_pieces
from ..tokens.delexicalised import is_delexicalised
from ..tokens.words import form_keys, split_by_doc, texts_of
from ..util.errors import InputError
from .component import Component

_SETTINGS, _MODEL = "encoder", "model"
_CREDIT = ("name", "revision", "license")


class PretrainedEncoder(Component, Pipe):
    """Sets `doc.tensor` to a frozen encoder's vectors, for the layer `TensorEmbed` to read.

    The encoder reads a sentence at a time. White space gets zeros.
    """

    def __init__(self, name: str = "posinduce_encoder") -> None:
        self.name = name
        self.vectors: Vectors | None = None
        self.weight = 1.0  # how well the encoder knows the language

    def _annotate(self, docs: list[Doc]) -> None:
        # A support sentence has no words here, and comes with its vectors.
        if docs := [doc for doc in docs if not is_delexicalised(doc)]:
            self.set_annotations(docs, self.predict(docs))

    def predict(self, docs: list[Doc]) -> np.ndarray:
        """Return a vector for each token of the Docs, end to end."""
        if self.vectors is None:
            raise InputError(f"'{self.name}' has no encoder; make it with `train --keep-encoder`")
        pieces = split_pieces(docs)
        words = texts_of(form_keys(*docs)[pieces.rows].tolist(), docs)
        sentences = [words[a : a + n] for a, n in zip(pieces.starts, pieces.lengths, strict=True)]
        tokens = np.zeros((sum(map(len, docs)), self.vectors.encoder.width), np.float32)
        tokens[pieces.rows] = self.vectors.of(sentences)
        return tokens * np.float32(self.weight)

    def set_annotations(self, docs: list[Doc], tokens: np.ndarray) -> None:
        for doc, own in zip(docs, split_by_doc(tokens, docs), strict=True):
            doc.tensor = own

    def to_disk(self, path: str | PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        """Save the settings as a native file, and the model beside it as Hugging Face's files."""
        assert self.vectors
        encoder = self.vectors.encoder
        parts: native.Parts = {"mean": self.vectors.mean, "deviation": self.vectors.deviation}
        parts |= {"credit": [encoder.credit[key] for key in _CREDIT]}
        parts |= {"layers": np.array(encoder.layers), "weight": np.array([self.weight])}
        write_bytes(Path(path, _SETTINGS), native.pack("encoder", parts))
        encoder.save(Path(path, _MODEL))

    def from_disk(
        self, path: str | PathLike[str], *, exclude: Iterable[str] = ()
    ) -> "PretrainedEncoder":
        with native.unpack("encoder", Path(path, _SETTINGS)) as parts:
            credit, self.weight = (
                dict(zip(_CREDIT, parts["credit"], strict=True)),
                parts["weight"].item(),
            )
            source, layers = str(Path(path, _MODEL).resolve()), parts["layers"].tolist()
            encoder = Encoder(source, credit, layers, len(parts["mean"]))
            self.vectors = Vectors(encoder, parts["mean"], parts["deviation"])
        encoder.check()
        return self

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """Zip the files that `to_disk` writes."""
        with (
            TemporaryDirectory() as folder,
            zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive,
        ):
            self.to_disk(folder)
            for path in sorted(filter(Path.is_file, Path(folder).rglob("*"))):
                name = path.relative_to(folder).as_posix()
                archive.writestr(zipfile.ZipInfo(name), path.read_bytes())
        return buffer.getvalue()

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> "PretrainedEncoder":
        # The weights are read from their file as they are needed, so it lasts as long as this does.
        self._folder = TemporaryDirectory()
        with zipfile.ZipFile(io.BytesIO(bytes_data)) as archive:
            archive.extractall(self._folder.name)
        return self.from_disk(self._folder.name)
