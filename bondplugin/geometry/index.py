"""A packed tree of boxes in three dimensions, queried for many boxes at once."""

import numpy as np
from numpy.typing import NDArray

from bondplugin.geometry.frames import Array

_FAN = 8
_BATCH = 2048  # queries at a time, which bounds the memory


class BoxIndex:
    """Finds the boxes that overlap a given one in logarithmic time. Boxes are (n, 3) lower and upper corners."""

    def __init__(self, low: Array, high: Array) -> None:
        self._order = _spatial_order((low + high) / 2)
        # With the upper corner negated, overlap is one comparison and merging is one minimum.
        level = np.hstack([low, -high])[self._order]
        self._levels: list[Array] = []
        while len(level):
            padded = np.vstack([level, np.full((-len(level) % _FAN, 6), np.inf)]).reshape(-1, _FAN, 6)
            self._levels.insert(0, padded)
            if len(padded) == 1:
                break
            level = padded.min(axis=1)

    def overlaps(self, low: Array, high: Array) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The number of the query and of the indexed box, for each pair that overlaps, in ascending order."""
        limits = np.hstack([high, -low])
        if not self._levels or not len(limits):
            return np.empty(0, np.intp), np.empty(0, np.intp)
        found_queries, found_boxes = [], []
        for start in range(0, len(limits), _BATCH):
            queries = np.arange(start, min(start + _BATCH, len(limits)))
            nodes = np.zeros(len(queries), np.intp)
            for level in self._levels:
                rows, children = np.nonzero((level[nodes] <= limits[queries, None]).all(axis=2))
                queries, nodes = queries[rows], nodes[rows] * _FAN + children
            found_queries.append(queries)
            found_boxes.append(self._order[nodes])
        queries, boxes = np.concatenate(found_queries), np.concatenate(found_boxes)
        order = np.lexsort((boxes, queries))
        return queries[order], boxes[order]


def _spatial_order(centres: Array) -> NDArray[np.intp]:
    """Halve the set across its longest side again and again, at places where the tree's nodes end."""
    order = np.arange(len(centres))
    size = _FAN
    while size < len(centres):
        size *= 2
    while size > _FAN:
        starts = np.arange(0, len(centres), size)
        points, group = centres[order], np.arange(len(centres)) // size
        longest = (np.maximum.reduceat(points, starts) - np.minimum.reduceat(points, starts)).argmax(axis=1)
        order = order[np.lexsort((points[np.arange(len(points)), longest[group]], group))]
        size //= 2
    return order
