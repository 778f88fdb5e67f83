"""A random forest that splits on sums over rectangular patches."""

from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.ensemble import RandomForestClassifier
from sklearn.utils.validation import check_is_fitted, validate_data

_PREDICTED_VALUES = 16_000_000


def list_patches(shape: tuple[int, int], max_height: int, max_width: int) -> NDArray[np.intp]:
    """Top, bottom, left and right of every patch, in the order of `patch_sums`."""
    parts = []
    for height in range(1, min(max_height, shape[0]) + 1):
        for width in range(1, min(max_width, shape[1]) + 1):
            top, left = np.indices((shape[0] - height + 1, shape[1] - width + 1)).reshape(2, -1)
            parts.append(np.column_stack([top, top + height, left, left + width]))
    return np.concatenate(parts)


def patch_sums(images: NDArray[np.float32], max_height: int, max_width: int) -> NDArray[np.float32]:
    """(samples, rows, columns) to (samples, patches).

    A patch is the one before it plus a row or a column, so each sum costs one addition. Unlike a
    difference of integral images, that leaves a patch of zeros exactly zero. The samples of one
    patch lie together in memory, which is how a tree reads them.
    """
    count, rows, columns = images.shape
    heights, widths = range(min(max_height, rows)), range(min(max_width, columns))
    total = sum(rows - more for more in heights) * sum(columns - more for more in widths)
    sums, filled = np.empty((total, count), np.float32), 0
    cells = strips = np.ascontiguousarray(images.transpose(1, 2, 0))
    for down in heights:
        strips = patches = strips[:-1] + cells[down:] if down else cells
        for across in widths:
            patches = patches[:, :-1] + strips[:, across:] if across else strips
            size = patches.shape[0] * patches.shape[1]
            sums[filled : filled + size] = patches.reshape(size, count)
            filled += size
    return sums.T


class PatchForest(ClassifierMixin, BaseEstimator):
    """A random forest on (samples, rows, columns) whose nodes split on the sum of a patch.

    Each node draws its candidates evenly from all patches of up to `max_height` rows by
    `max_width` columns. An effect too faint to see in one value adds up within a patch. With both
    limits at 1 this is scikit-learn's plain forest. Two-dimensional input is taken as one row.

    Parameters
    ----------
    n_estimators, random_state, max_depth, min_samples_leaf, class_weight
        As in `sklearn.ensemble.RandomForestClassifier`.
    max_height, max_width
        The largest patch.
    max_features
        Patches tried at each node. The default is the square root of rows times columns.
    n_jobs
        Threads for fitting. The result does not depend on it.

    Attributes
    ----------
    forest_
        The fitted scikit-learn forest, whose features are the patches.
    patches_
        (patches, 4): the top, bottom, left and right of each, as in `[top:bottom, left:right]`.

    References
    ----------
    Li (2021), chapter 3, where it is called the structured or manifold random forest.
    """

    def __init__(
        self,
        n_estimators: int = 500,
        random_state: int | np.random.RandomState | None = None,
        *,
        max_height: int = 4,
        max_width: int = 8,
        max_features: int | None = None,
        max_depth: int | None = None,
        min_samples_leaf: int = 1,
        class_weight: Any = None,
        n_jobs: int | None = None,
    ) -> None:
        self.n_estimators = n_estimators
        self.random_state = random_state
        self.max_height = max_height
        self.max_width = max_width
        self.max_features = max_features
        self.max_depth = max_depth
        self.min_samples_leaf = min_samples_leaf
        self.class_weight = class_weight
        self.n_jobs = n_jobs

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.three_d_array = True
        return tags

    @staticmethod
    def _images(values: NDArray[np.float32]) -> NDArray[np.float32]:
        if values.ndim > 3 or not values.size:
            raise ValueError(f"X must be (samples, rows, columns), not {values.shape}.")
        return values if values.ndim == 3 else values[:, None]

    def fit(self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> Self:
        """Grow the trees."""
        if not all(isinstance(n, Integral) and n > 0 for n in (self.max_height, self.max_width)):
            raise ValueError("max_height and max_width must be whole numbers, 1 or more.")
        values, labels = validate_data(self, X, y, dtype=np.float32, allow_nd=True)
        images = self._images(values)
        self.shape_ = images.shape[1], images.shape[2]
        self.patches_ = list_patches(self.shape_, self.max_height, self.max_width)
        tried = int(np.sqrt(images[0].size)) if self.max_features is None else self.max_features
        self.forest_ = RandomForestClassifier(
            self.n_estimators,
            max_features=tried,
            max_depth=self.max_depth,
            min_samples_leaf=self.min_samples_leaf,
            class_weight=self.class_weight,
            n_jobs=self.n_jobs,
            random_state=self.random_state,
        )
        self.forest_.fit(patch_sums(images, self.max_height, self.max_width), labels, sample_weight)
        # Threads would add up the trees' votes in a varying order, which can break ties.
        self.forest_.n_jobs = None
        self.classes_ = self.forest_.classes_
        return self

    def predict_proba(self, X: ArrayLike) -> NDArray[np.float64]:
        """(samples, classes): the trees' mean vote."""
        check_is_fitted(self)
        images = self._images(validate_data(self, X, dtype=np.float32, allow_nd=True, reset=False))
        if images.shape[1:] != self.shape_:
            raise ValueError(f"X holds inputs of {images.shape[1:]}, not {self.shape_} as in fit.")
        size = max(_PREDICTED_VALUES // len(self.patches_), 1)
        blocks = (images[start : start + size] for start in range(0, len(images), size))
        sums = (patch_sums(block, self.max_height, self.max_width) for block in blocks)
        return np.concatenate([self.forest_.predict_proba(block) for block in sums])

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """The class with the most votes."""
        winners = self.predict_proba(X).argmax(axis=1)
        return np.asarray(self.classes_[winners])
