"""Eigenvalues of a strip model, and the telling of local modes from global ones.

Vectors are in energy coordinates (see `finite_strip_matrices`), and eigenvalues are μ = 1/α. There the shapes
that line loads on the stiffeners produce, and the shapes that leave the stiffeners straight, are orthogonal
and together make up every shape.
"""

import math

import numpy as np
from numpy.typing import NDArray

from bondplugin.mechanics.finite_strip_matrices import System
from bondplugin.mechanics.guards import Array, RangeError

_MOST_DIRECTIONS = 500


def lowest_mode(system: System, *, scale: float, straight: bool) -> tuple[float, Array]:
    """The greatest μ and its vector, with the stiffeners held `straight` or not.

    `scale` is the size of μ that is of interest; a result below 0.3·`scale` is only rough.
    """
    terms, size = system.direct.shape[:2]
    bowing = _bowing(system) if straight else None

    if not system.shear.any():
        blocks = system.direct
        if bowing is not None:
            projector = np.eye(size) - bowing @ bowing.transpose(0, 2, 1)
            blocks = projector @ blocks @ projector
        term = int(np.linalg.eigvalsh(blocks)[:, -1].argmax())
        values, vectors = np.linalg.eigh(blocks[term])
        mode = np.zeros((terms, size))
        mode[term] = vectors[:, -1]
        return float(values[-1]), mode

    from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

    def allowed(y: Array) -> Array:
        return y if bowing is None else y - (bowing @ (y[:, None, :] @ bowing).transpose(0, 2, 1))[:, :, 0]

    def shifted(flat: Array) -> Array:
        # ARPACK's tolerance is relative, and could not be met at μ = 0 without the shift.
        y = flat.reshape(terms, size)
        return (allowed(system.apply(allowed(y))) / scale + y).ravel()

    operator = LinearOperator((terms * size, terms * size), matvec=shifted, dtype=float)
    start = np.random.default_rng(0).standard_normal(terms * size)
    # Where tension prevails, the greatest μ lies in a dense cluster near zero. A rough value then says enough.
    for tolerance, restarts in ((1e-4, 12), (0.05, 300), (1e-4, 1000)):
        try:
            values, vectors = eigsh(operator, k=1, which="LA", v0=start, tol=tolerance, maxiter=restarts)
        except ArpackError:
            continue
        if tolerance < 0.05 or values[0] < 1.3:
            return float(values[0] - 1) * scale, vectors[:, 0].reshape(terms, size)
    raise RangeError("the strip solver found no eigenvalue for these stresses; use a shell analysis")


def rise_when_coarser(system: System, mode: Array, mu: float) -> float:
    """An upper bound on the relative rise of α without the last quarter of the terms and the highest bubbles.

    The coarser model's unknowns come first, so the mode cut short is one of its shapes: Rayleigh's quotient bounds it.
    """
    terms = math.ceil(0.75 * len(mode))
    cut = np.zeros_like(mode)
    cut[:terms, : system.coarse] = mode[:terms, : system.coarse]
    work = float(np.vdot(cut, system.apply(cut)))
    return abs(mu * float(np.vdot(cut, cut)) / work - 1) if work > 0 else math.inf


def stiffener_share(system: System, mode: Array, *, at_least: float = 0.0) -> float:
    """The greatest deflection of a stiffener's foot, over the greatest displacement anywhere in the panel.

    A share that is plainly below `at_least` is given as zero, which saves summing the series.
    """
    if not len(system.feet):
        return 0.0
    q = system.displacements(mode)
    series = [q @ rows.T for rows in (system.feet, system.sample_y, system.sample_z)]
    # The peak of a sine series lies between its root mean square and the sum of its amplitudes.
    if abs(series[0]).sum(axis=0).max() < at_least * np.sqrt((series[2] ** 2).sum(axis=0).max() / 2):
        return 0.0
    waves = np.sin(np.outer(np.linspace(0, system.panel.a, 4 * len(q) + 9), system.k))
    feet, y, z = (float(abs(waves @ amplitudes).max()) for amplitudes in series)
    return feet / max(y, z)


def bowing_only(system: System) -> float:
    """The greatest μ among the shapes that line loads on the stiffeners produce, in which no subpanel buckles."""
    basis = _bowing(system).transpose(0, 2, 1)
    terms = np.repeat(np.arange(len(basis)), basis.shape[1])
    return float(np.linalg.eigvalsh(_projected(system, terms, np.concatenate(basis)))[-1])


def modes_above(system: System, mu: float) -> tuple[Array, Array]:
    """Every eigenvalue above `mu`, greatest first, and the vectors.

    The problem is first cut down to the directions in which the stresses can do work worth counting.
    """
    along, across = system.envelope
    envelope = system.inverse @ (system.k[:, None, None] ** 2 * along + across) @ system.inverse.transpose(0, 2, 1)
    reach, directions = np.linalg.eigh(envelope)
    least = max(mu / 50, np.sort(reach, axis=None)[-_MOST_DIRECTIONS:][0])
    terms, columns = np.nonzero(reach >= least)
    basis = directions[terms, :, columns]
    values, vectors = np.linalg.eigh(_projected(system, terms, basis))
    wanted = np.flatnonzero(values > mu)[::-1]
    modes = np.zeros((len(wanted), *reach.shape))
    for term in np.unique(terms):
        modes[:, term] = vectors[terms == term][:, wanted].T @ basis[terms == term]
    return values[wanted], modes


def _bowing(system: System) -> Array:
    """For each term, an orthonormal basis of the shapes that line loads on the stiffeners produce."""
    _, singular, rows = np.linalg.svd(system.feet, full_matrices=False)
    loads = rows[singular > 1e-6]  # stiffeners that face each other give one load
    basis: Array = np.linalg.qr(system.inverse @ loads.T)[0]
    return basis


def _projected(system: System, terms: NDArray[np.intp], basis: Array) -> Array:
    """A within orthonormal vectors, the rows of `basis`, each of which belongs to one of the `terms`."""
    q, direct = np.empty_like(basis), np.zeros((len(terms), len(terms)))
    for term in np.unique(terms):
        own = np.flatnonzero(terms == term)
        q[own] = basis[own] @ system.inverse[term]
        direct[np.ix_(own, own)] = basis[own] @ system.direct[term] @ basis[own].T
    matrix: Array = direct + system.coupling[np.ix_(terms, terms)] * (q @ system.shear @ q.T)
    return matrix
