"""Analytic BFKL at fixed coupling, and the paper's values. They are drawn beside results, never fitted."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .estimates import Floats, floats

# Haakman, Kancheli and Koch, hep-ph/9610528: the intercept from acceptance ratios, by alpha_s.
PAPER_INTERCEPTS = {0.05: 0.11, 0.1: 0.27}
_ZETA_3 = 1.2020569031595942


def alpha_bar(alpha_s: float) -> float:
    return 3 * alpha_s / math.pi


def intercept(alpha_s: float) -> float:
    return 4 * math.log(2) * alpha_bar(alpha_s)


def collinear_intercept(alpha_s: Floats) -> Floats:
    """Solves Δ = 2ᾱ (ψ(1) − ψ((1 + Δ)/2)) by bisection."""
    low, high = np.zeros_like(alpha_s), np.ones_like(alpha_s)
    for _ in range(50):
        middle = (low + high) / 2
        too_low = middle < alpha_bar(1) * alpha_s * _characteristic((1 + middle) / 2)
        low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
    return (low + high) / 2


def diffusion_constant(alpha_s: float) -> float:
    """B in exp(−ln²(q_a²/q_b²)/(4BY))."""
    return 14 * _ZETA_3 * alpha_bar(alpha_s)


def diffusion_slope(alpha_s: float) -> float:
    """C in ⟨|ln(q²/q_a²)|⟩² = C y."""
    return 4 * diffusion_constant(alpha_s) / math.pi


def cigar(alpha_s: float, y: Floats, Y: float) -> Floats:
    """⟨|ln(q²/q_a²)|⟩ with both ends held at q_a."""
    return floats(np.sqrt(diffusion_slope(alpha_s) * y * (Y - y) / Y))


def rung_density(alpha_s: float, y: Floats, Y: float) -> Floats:
    return floats(1.6 * alpha_s**1.5 * np.sqrt(y * (Y - y) / Y))


def dijet_moment(alpha_s: float, m: int, Y: Floats) -> Floats:
    """C_m = 1/(2π) ∫ dν exp(ᾱ Y χ(m, ν))/(ν² + ¼), for massless gluons and equal thresholds."""
    # With ν = sinh(t)/2 the integrand is smooth and falls exponentially, which suits the trapezoid rule.
    t, step = np.linspace(-20, 20, 2001, retstep=True)
    chi = _characteristic((m + 1) / 2 + 0.5j * np.sinh(t))
    return floats(np.exp(alpha_bar(alpha_s) * np.outer(Y, chi)) @ (1 / np.cosh(t)) * step / math.pi)


def _characteristic(z: NDArray[Any]) -> Floats:
    """2ψ(1) − 2 Re ψ(z), by the digamma function's recurrence and then Stirling's series."""
    far = z + 12
    digamma = np.log(far) - 1 / (2 * far) - 1 / (12 * far**2) + 1 / (120 * far**4) - 1 / (252 * far**6)
    digamma -= sum(1 / (z + j) for j in range(12))
    return floats(-2 * (np.euler_gamma + digamma.real))
