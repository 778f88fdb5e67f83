"""Run a cascade of second-order sections as products of matrices."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
_BLOCK = 64


class BlockFilter:
    """A causal filter that starts as if its first sample had always been there.

    The filter is linear in its input and its state. So a block's output is the block times one
    matrix plus the state before it times another, and so is the state after it. Only that last
    sum has to run block by block. The matrices come from running the plain recursion, in extended
    precision, on each unit input and each unit state.

    A slow section's two delays are nearly opposite, and sums of them would cancel. The state is
    therefore kept in a basis whose free responses are orthogonal.
    """

    def __init__(self, sections: Array) -> None:
        own, size = sections.astype(np.longdouble), 2 * len(sections)
        basis, inverse = np.eye(size, dtype=np.longdouble), np.eye(size, dtype=np.longdouble)
        for n, (_, _, _, _, a1, a2) in enumerate(own):
            lean = a1 / (1 + a2)
            basis[2 * n, 2 * n + 1], inverse[2 * n, 2 * n + 1] = lean, -lean
        units = np.eye(_BLOCK + size, dtype=np.longdouble)
        state = (units[:, _BLOCK:] @ basis).T.copy()
        outputs = np.empty((_BLOCK, len(units)))
        for time in range(_BLOCK):
            value = units[time]
            for n, (b0, b1, b2, _, a1, a2) in enumerate(own):
                result = b0 * value + state[2 * n]
                state[2 * n] = b1 * value - a1 * result + state[2 * n + 1]
                state[2 * n + 1] = b2 * value - a2 * result
                value = result
            outputs[time] = value
        after = (state.T @ inverse).astype(float)
        self._to_output = np.ascontiguousarray(outputs.T)
        self._input_to_state, self._state_to_state = after[:_BLOCK], after[_BLOCK:]
        self._gain_at_rest = float(np.prod(own[:, :3].sum(axis=1) / own[:, 3:].sum(axis=1)))

    def __call__(self, data: Array) -> Array:
        """Filter each row of (rows, samples)."""
        rows, length = data.shape
        count, rest = divmod(length, _BLOCK)
        first, whole = data[:, :1], count * _BLOCK
        # Each block is followed by the state before it.
        blocks = np.zeros((count + 1, rows, len(self._to_output)))
        inputs, states = blocks[:, :, :_BLOCK], blocks[:, :, _BLOCK:]
        np.subtract(data[:, :whole].reshape(rows, count, _BLOCK).swapaxes(0, 1), first, inputs[:-1])
        inputs[-1, :, :rest] = data[:, whole:] - first
        flat = blocks.reshape(-1, blocks.shape[2])
        after = (flat[:, :_BLOCK] @ self._input_to_state).reshape(states.shape)
        for n in range(1, count):
            after[n] += after[n - 1] @ self._state_to_state
        states[1:] = after[:-1]
        result = np.empty((rows, count + 1, _BLOCK))
        np.matmul(blocks.swapaxes(0, 1), self._to_output, result)
        filtered = result.reshape(rows, -1)[:, :length]
        if self._gain_at_rest:
            filtered += self._gain_at_rest * first
        return filtered
