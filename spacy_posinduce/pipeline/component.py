"""What our components share: batches, settings that last for one call, and saving."""

from collections.abc import Iterable, Iterator
from copy import copy
from itertools import groupby
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch

from ..files.atomic import write_bytes

Saved = TypeVar("Saved", bound="NativeSaving")


class Component:
    """A mixin for spaCy's `Pipe`, for a subclass that has `predict` and `set_annotations`."""

    def __call__(self, doc: Doc, **settings: bool) -> Doc:
        """Annotate one Doc, with `settings` as in `pipe`."""
        self._with(settings)._annotate([doc])
        return doc

    def pipe(
        self: Any, stream: Iterable[Doc], *, batch_size: int = 128, **settings: bool
    ) -> Iterator[Doc]:
        """Annotate Docs in batches. Each batch holds Docs of one vocabulary.

        `settings`, such as `overwrite` and `confidence`, replace the component's own for this call
        alone. spaCy passes them on from `nlp.pipe(docs, component_cfg=...)`.
        """
        component = self._with(settings)
        for batch in minibatch(stream, batch_size):
            for _, group in groupby(batch, lambda doc: id(doc.vocab)):
                docs = list(group)
                try:
                    component._annotate(docs)
                except Exception as error:
                    self.get_error_handler()(self.name, self, docs, error)
                else:
                    yield from docs

    def _annotate(self: Any, docs: list[Doc]) -> None:
        """Predict for a batch of Docs, and write the result to them."""
        self.set_annotations(docs, self.predict(docs))

    def _with(self, settings: dict[str, bool]) -> "Component":
        """Return a shallow copy that has these settings, and shares the model and the caches."""
        if unknown := settings.keys() - vars(self).keys():
            raise TypeError(f"{type(self).__name__} has no setting {min(unknown)!r}")
        component = copy(self) if settings else self
        vars(component).update(settings)
        return component


class NativeSaving:
    """spaCy's four methods of saving, for a subclass that has `to_bytes` and `_load`."""

    # A component is given a folder to save in. A tokenizer is given the file's own path.
    _file_name = ""

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        raise NotImplementedError

    def _load(self, source: Path | bytes) -> None:
        """Replace the contents with those of a native file, given as its path or its bytes."""
        raise NotImplementedError

    def from_bytes(self: Saved, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> Saved:
        self._load(bytes_data)
        return self

    def to_disk(self, path: str | PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        write_bytes(Path(path, self._file_name), self.to_bytes())

    def from_disk(self: Saved, path: str | PathLike[str], *, exclude: Iterable[str] = ()) -> Saved:
        self._load(Path(path, self._file_name))
        return self


def component_cfg(nlp: Language, **settings: bool) -> dict[str, dict[str, Any]]:
    """Build the `component_cfg` that gives each of our components those settings that it has."""
    return {
        name: {key: value for key, value in settings.items() if hasattr(pipe, key)}
        for name, pipe in nlp.pipeline
        if isinstance(pipe, Component)
    }
