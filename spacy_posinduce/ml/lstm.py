"""One direction of an LSTM over sentences of unequal length, with no padding.

Words are packed by time step, the longest sentence first, so each step is one matrix product.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from thinc.api import Model, NumpyOps

from ..util.compiled import compiled, is_interpreted
from ..util.matrices import dropout_mask
from .dense import param, random_weights

_GATES = 4  # input, forget, output, candidate
# Where the approximation of tanh reaches one.
_SATURATION = np.float32(4.97)
_HALF, _ONE = np.float32(0.5), np.float32(1)


class Packing(NamedTuple):
    """The order in which an LSTM reads words: all first words, then all second words, and so on."""

    rows: np.ndarray  # the word at each packed place
    offsets: np.ndarray  # where each time step starts, and the last ends
    previous: np.ndarray  # for each place after the first step, that of the word before


def pack_by_step(lengths: np.ndarray) -> tuple[Packing, Packing]:
    """Order the words of sentences of these lengths by time step, forwards and backwards."""
    order = np.argsort(-lengths, kind="stable")
    step, rank = np.nonzero(np.arange(lengths.max())[:, None] < lengths[order])
    offsets = np.concatenate([[0], np.cumsum(np.bincount(step))])
    previous = (offsets[step - 1] + rank)[len(lengths) :]
    ends, sizes = np.cumsum(lengths)[order[rank]], lengths[order[rank]]
    forwards, backwards = ends - sizes + step, ends - 1 - step
    return Packing(forwards, offsets, previous), Packing(backwards, offsets, previous)


def lstm(width: int) -> Model:
    """Build a one-way LSTM that maps word vectors and a Packing to a state for each word."""
    return Model(
        "lstm",
        _forward,
        init=_initialize,
        dims={"nO": width},
        params={"W": None, "U": None, "b": None},
        attrs={"dropout_rate": 0.0},
        ops=NumpyOps(),
    )


def _initialize(model: Model, X: Any = None, Y: Any = None) -> None:
    """Draw the input weights `W` and the recurrent weights `U`, and set the bias to zero."""
    n_inputs, width = X.shape[1], model.get_dim("nO")
    model.set_param("W", random_weights(n_inputs**-0.5, n_inputs, _GATES * width))
    model.set_param("U", random_weights(0.5 * width**-0.5, width, _GATES * width))
    model.set_param("b", model.ops.alloc1f(_GATES * width))


def _forward(
    model: Model, X: tuple[np.ndarray, Packing], is_train: bool
) -> tuple[np.ndarray, Callable]:
    """Run the LSTM in the Packing's order, and return the states in the words' own order."""
    words, (rows, offsets, previous) = X
    inputs, recurrent = words[rows], param(model, "U")
    if is_train:
        # Dropping recurrent weights for a whole batch costs nothing at each step.
        mask = dropout_mask(recurrent.shape, model.attrs["dropout_rate"])
        recurrent = recurrent * mask
    gates = inputs @ param(model, "W")
    states, cells = _run(gates, param(model, "b"), recurrent, offsets)

    def backprop(d_outputs: np.ndarray) -> np.ndarray:
        transposed = np.ascontiguousarray(recurrent.T)
        d_gates = _run_backwards(d_outputs[rows], gates, cells, transposed, offsets)
        model.inc_grad("W", inputs.T @ d_gates)
        model.inc_grad("U", states[previous].T @ d_gates[offsets[1] :] * mask)
        model.inc_grad("b", d_gates.sum(axis=0))
        return _unpack(d_gates @ param(model, "W").T, rows)

    return _unpack(states, rows), backprop


def _unpack(packed: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Put packed rows back in the order of the words."""
    words = np.empty_like(packed)
    words[rows] = packed
    return words


def _run(gates: np.ndarray, bias: np.ndarray, recurrent: np.ndarray, offsets: np.ndarray) -> Any:
    """Run the LSTM through all time steps, and return the packed words' states and cells.

    `gates` comes in holding the inputs' terms, and is overwritten with the gates' activations.
    """
    states, cells = np.empty((2, len(gates), len(recurrent)), gates.dtype)
    state = cell = np.zeros((offsets[1], len(recurrent)), gates.dtype)
    step = _step_on_arrays if is_interpreted() else _step
    for start, end in pairwise(offsets.tolist()):
        carried, earlier = state[: end - start] @ recurrent, cell[: end - start]
        state, cell = states[start:end], cells[start:end]
        step(gates[start:end], bias, carried, earlier, cell, state)
    return states, cells


def _step_on_arrays(
    gates: np.ndarray,
    bias: np.ndarray,
    carried: np.ndarray,
    earlier_cells: np.ndarray,
    cells: np.ndarray,
    states: np.ndarray,
) -> None:
    """Take one time step for some words, writing their gates, cells and states in place.

    `carried` is the term that the previous words' states add to the gates.
    """

    def tanh(x: np.ndarray) -> np.ndarray:
        return _lambert(x.clip(-_SATURATION, _SATURATION))

    gates[:] = gates + bias + carried
    admit, keep, show, candidate = np.hsplit(gates, _GATES)
    for gate in (admit, keep, show):
        gate[:] = _HALF + _HALF * tanh(_HALF * gate)
    candidate[:] = tanh(candidate)
    cells[:] = keep * earlier_cells + admit * candidate
    states[:] = show * tanh(cells)


@compiled
def _step(
    gates: np.ndarray,
    bias: np.ndarray,
    carried: np.ndarray,
    earlier_cells: np.ndarray,
    cells: np.ndarray,
    states: np.ndarray,
) -> None:
    """Do just as `_step_on_arrays` does, a word at a time, which keeps the work in the cache."""
    width = cells.shape[1]
    for word in range(len(gates)):
        own, term, cell, state = gates[word], carried[word], cells[word], states[word]
        for i in range(_GATES * width):
            own[i] = own[i] + bias[i] + term[i]
        for i in range(3 * width):
            own[i] = _HALF + _HALF * _tanh(_HALF * own[i])
        admit, keep, show, candidate = own.reshape(_GATES, width)
        for i in range(width):
            candidate[i] = _tanh(candidate[i])
        for i in range(width):
            cell[i] = keep[i] * earlier_cells[word, i] + admit[i] * candidate[i]
        for i in range(width):
            state[i] = show[i] * _tanh(cell[i])


@compiled
def _tanh(x: Any) -> Any:
    """Approximate tanh to within 0.0001. Unlike the library's, this one vectorises."""
    return _lambert(min(max(x, -_SATURATION), _SATURATION))


@compiled
def _lambert(x: Any) -> Any:
    """Compute Lambert's continued fraction for tanh, of a number or an array."""
    square, f32 = x * x, np.float32
    above = f32(135135) + square * (f32(17325) + square * (f32(378) + square))
    below = f32(135135) + square * (f32(62370) + square * (f32(3150) + square * f32(28)))
    return x * above / below


@compiled
def _add(total: np.ndarray, term: np.ndarray) -> None:
    """Add `term` to `total` in place, in a loop that vectorises."""
    flat_total, flat_term = total.reshape(-1), term.reshape(-1)
    for i in range(len(flat_total)):
        flat_total[i] += flat_term[i]


@compiled
def _run_backwards(
    d_states: np.ndarray,
    gates: np.ndarray,
    cells: np.ndarray,
    transposed: np.ndarray,
    offsets: np.ndarray,
) -> np.ndarray:
    """Backpropagate through all time steps, and return the gradient of the gates' inputs.

    `transposed` is the recurrent weights, transposed. `d_states` is overwritten.
    """
    d_gates, empty = np.empty_like(gates), np.zeros_like(cells[0])
    d_cells = np.zeros((offsets[1], cells.shape[1]), cells.dtype)
    for step in range(len(offsets) - 2, -1, -1):
        start, size, before = offsets[step], offsets[step + 1] - offsets[step], offsets[step - 1]
        for rank in range(size):
            at, earlier = start + rank, cells[before + rank] if step else empty
            _differentiate(gates[at], cells[at], earlier, d_states[at], d_cells[rank], d_gates[at])
        if step:
            _add(d_states[before : before + size], d_gates[start : start + size] @ transposed)
    return d_gates


@compiled
def _differentiate(
    gates: np.ndarray,
    cell: np.ndarray,
    earlier_cell: np.ndarray,
    d_state: np.ndarray,
    d_cell: np.ndarray,
    d_gates: np.ndarray,
) -> None:
    """Backpropagate through one word's LSTM step, writing the gates' gradient to `d_gates`.

    `d_cell` comes in from the next word, and is updated in place for the previous one.
    """
    width = len(cell)
    admit, keep, show, candidate = gates.reshape(_GATES, width)
    d_admit, d_keep, d_show, d_candidate = d_gates.reshape(_GATES, width)
    for i in range(width):
        squashed = _tanh(cell[i])
        d_show[i] = d_state[i] * squashed * show[i] * (_ONE - show[i])
        d_cell[i] += d_state[i] * show[i] * (_ONE - squashed * squashed)
    for i in range(width):
        d_admit[i] = d_cell[i] * candidate[i] * admit[i] * (_ONE - admit[i])
        d_candidate[i] = d_cell[i] * admit[i] * (_ONE - candidate[i] * candidate[i])
    for i in range(width):
        d_keep[i] = d_cell[i] * earlier_cell[i] * keep[i] * (_ONE - keep[i])
        d_cell[i] *= keep[i]
