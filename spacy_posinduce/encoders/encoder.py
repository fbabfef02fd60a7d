"""A frozen encoder, which gives each word of a sentence a vector."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from ..util.parallel import slices, thread_map
from .loading import describe, load_config, load_model, loading_errors, precision, quietly

# The middle layers know the most of grammar, so a word is the mean of those between these depths.
_FIRST_LAYER, _LAST_LAYER = 1 / 3, 2 / 3
# Raise this when a sentence's vectors change. They are too dear to redo after every upgrade.
_VERSION = 1
_LONGEST_WINDOW = 512
_MOST_PIECES_A_WORD = 16
# Windows are padded to a multiple of the first, and batches to about the second. A window then
# always meets the same shapes, so its vectors do not depend on what else is encoded.
_PADDING, _PIECES_A_BATCH = 8, 256

Window = list[list[int]]  # the pieces of each of some words that are read together


@dataclass
class Encoder:
    """A Hugging Face encoder. Its weights load when first used, and are left out of a pickle."""

    source: str  # a name on the hub, or a folder
    credit: dict[str, str]  # its name, revision and licence
    layers: list[int]  # those whose outputs are averaged, counted from 1
    width: int

    @classmethod
    def open(cls, source: str) -> "Encoder":
        """Find and load an encoder, downloading it if need be, and check that it works."""
        credit = describe(source)
        config = load_config(source, credit["revision"])
        first, last = (round(config.num_hidden_layers * s) for s in (_FIRST_LAYER, _LAST_LAYER))
        encoder = cls(
            source, credit, list(range(min(first + 1, last), last + 1)), config.hidden_size
        )
        encoder.check()
        return encoder

    def check(self) -> None:
        """Load the weights and encode a word, so that a bad model is found before any long work."""
        with loading_errors(self.source):
            self.encode([["a"]])

    @cached_property
    def loaded(self) -> tuple[Any, Any]:
        """The tokenizer and the model."""
        return load_model(self.source, self.credit["revision"], self.layers[-1])

    @property
    def key(self) -> list[object]:
        """All that its vectors depend on, for naming what is kept of them in the cache."""
        return [_VERSION, self.credit["revision"], self.layers, precision()]

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "loaded"}

    def save(self, folder: Path) -> None:
        """Write the tokenizer and the layers that are used, as Hugging Face's files."""
        with quietly():
            for part in self.loaded:
                part.save_pretrained(folder)

    def encode(self, sentences: Sequence[Sequence[str]]) -> list[np.ndarray]:
        """Return an array of words by dimensions for each sentence, in half precision."""
        pieces = self._pieces(list(dict.fromkeys(chain.from_iterable(sentences))))
        by_sentence = [list(self._windows([pieces[w] for w in words])) for words in sentences]
        vectors = iter(self._read_all(list(chain.from_iterable(by_sentence))))
        empty = np.zeros((0, self.width), np.float16)
        return [np.concatenate([empty, *(next(vectors) for _ in own)]) for own in by_sentence]

    @property
    def _room(self) -> int:
        """How many pieces fit in a window, besides the marks of its start and end."""
        tokenizer, model = self.loaded
        # RoBERTa's positions start at 2.
        positions = getattr(model.config, "max_position_embeddings", _LONGEST_WINDOW) - 2
        return (
            min(_LONGEST_WINDOW, tokenizer.model_max_length, positions) // _PADDING * _PADDING - 2
        )

    def _pieces(self, words: list[str]) -> dict[str, list[int]]:
        """Cut each word into pieces. One with none gets the unknown piece; a long one, its ends."""
        tokenizer, half = self.loaded[0], min(_MOST_PIECES_A_WORD, self._room) // 2
        options = {"add_special_tokens": False, "split_special_tokens": True, "verbose": False}
        cut = tokenizer([f" {word}" for word in words], **options)["input_ids"] if words else []
        unknown = [tokenizer.unk_token_id or 0]
        return {
            word: ids[:half] + ids[half:][-half:] or unknown
            for word, ids in zip(words, cut, strict=True)
        }

    def _windows(self, words: Window) -> Iterator[Window]:
        """Cut a sentence, between its words, into windows that the model can read."""
        window: Window = []
        room = left = self._room
        for pieces in words:
            if len(pieces) > left:
                yield window
                window, left = [], room
            window.append(pieces)
            left -= len(pieces)
        if window:
            yield window

    def _read_all(self, windows: list[Window]) -> list[np.ndarray]:
        """Encode the windows in batches of one length, and return their vectors in order."""
        by_length = defaultdict(list)
        for i, window in enumerate(windows):
            size = sum(map(len, window)) + 2
            by_length[size + -size % _PADDING].append(i)
        batches = [
            (length, places[part])
            for length, places in by_length.items()
            for part in slices(len(places), _batch_size(length))
        ]
        read = thread_map(lambda b: self._read([windows[i] for i in b[1]], b[0]), batches)
        found = dict(zip(chain(*(places for _, places in batches)), chain(*read), strict=True))
        return [found[i] for i in range(len(windows))]

    def _read(self, windows: list[Window], length: int) -> list[np.ndarray]:
        """Encode one batch. A word's vector is the mean over its pieces and the chosen layers."""
        import torch

        tokenizer, model = self.loaded
        ids = np.full((_batch_size(length), length), tokenizer.pad_token_id or 0)
        mask = np.zeros_like(ids)
        mask[:, 0] = 1
        ends = [
            [i] if i is not None else [] for i in (tokenizer.cls_token_id, tokenizer.sep_token_id)
        ]
        for row, window in enumerate(windows):
            own = [*ends[0], *chain(*window), *ends[1]]
            ids[row, : len(own)], mask[row, : len(own)] = own, 1
        inputs = {"input_ids": ids, "attention_mask": mask}
        with torch.inference_mode():
            tensors = {name: torch.from_numpy(a).to(model.device) for name, a in inputs.items()}
            states = model(**tensors, output_hidden_states=True).hidden_states
            mean = torch.stack([states[i] for i in self.layers]).float().mean(0).cpu().numpy()
        return [_pool(own[len(ends[0]) :], w) for own, w in zip(mean, windows, strict=False)]


def _batch_size(length: int) -> int:
    return max(_PIECES_A_BATCH // length, 1)


def _pool(pieces: np.ndarray, window: Window) -> np.ndarray:
    """Average the rows of each word's pieces."""
    sizes = np.array(list(map(len, window)))
    sums = np.add.reduceat(pieces[: sizes.sum()], np.cumsum(sizes) - sizes)
    return (sums / sizes[:, None]).astype(np.float16)
