"""Analytic leading-order BFKL at fixed coupling, and the paper's values. They are drawn, never fitted."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq
from scipy.special import digamma, zeta

from .estimates import Floats, floats

# Haakman, Kancheli and Koch, hep-ph/9610528: the intercept from acceptance ratios, by alpha_s.
PAPER_INTERCEPTS = {0.05: 0.11, 0.1: 0.27}
# Likewise at Y = 50: the slope of its Fig. 2, the coefficient of √y in its Fig. 3, and the interval in its Fig. 4.
PAPER_SLOPES = {0.05: 0.31, 0.1: 0.51}
PAPER_DENSITIES = {0.05: 0.022, 0.1: 0.058}
PAPER_INTERVALS = {0.05: 3.0, 0.1: 1.5}
PAPER_Y = 50
PAPER_SETTINGS = {"mu": 0.5, "q_a": 1.973269804, "q_b": 1.973269804}  # GeV


def alpha_bar(alpha_s: float) -> float:
    return 3 * alpha_s / math.pi


def intercept(alpha_s: float) -> float:
    return 4 * math.log(2) * alpha_bar(alpha_s)


def collinear_intercept(alpha_s: Floats) -> Floats:
    """Solves Δ = 2ᾱ (ψ(1) − ψ((1 + Δ)/2))."""
    def excess(delta: float, coupling: float) -> float:
        return delta - alpha_bar(coupling) * float(_characteristic((1 + delta) / 2))

    return floats([brentq(excess, 0, 1, args=(coupling,)) for coupling in alpha_s])


def diffusion_constant(alpha_s: float) -> float:
    """B in exp(−ln²(q_a²/q_b²)/(4BY))."""
    return 14 * float(zeta(3)) * alpha_bar(alpha_s)


def diffusion_slope(alpha_s: float) -> float:
    """Of ⟨|ln(q²/q_a²)|⟩² against y."""
    return 4 * diffusion_constant(alpha_s) / math.pi


def cigar(alpha_s: float, y: Floats, Y: float) -> Floats:
    """⟨|ln(q²/q_a²)|⟩ with both ends held at q_a."""
    return floats(np.sqrt(diffusion_slope(alpha_s) * y * (Y - y) / Y))


def density_coefficient(alpha_s: float) -> float:
    """The paper's estimate of the coefficient of √y in the density of rungs."""
    return 1.6 * math.pow(alpha_s, 1.5)


def rung_density(alpha_s: float, y: Floats, Y: float) -> Floats:
    """Only the part that grows along the ladder."""
    return floats(density_coefficient(alpha_s) * np.sqrt(y * (Y - y) / Y))


def green(alpha_s: float, Y: float, q_a: ArrayLike, q_b: ArrayLike) -> Floats:
    """G in GeV⁻² for massless gluons: q_a q_b G = 1/(2π²) ∫ dν exp(ᾱ Y χ(0, ν)) cos(2ν ln(q_b/q_a)).

    At q_a = q_b it is infinite unless ᾱY > ½.
    """
    span, x = alpha_bar(alpha_s) * Y, np.abs(2 * np.log(floats(q_b) / floats(q_a)))[..., np.newaxis]

    def exponent(nu: NDArray[Any]) -> Any:
        return span * (-2 * np.euler_gamma - digamma(0.5 + 1j * nu) - digamma(0.5 - 1j * nu)) + 1j * nu * x

    # On the real axis the integrand oscillates and falls slowly. It is analytic off the imaginary axis, so the
    # path may start at the saddle point and rise at 30°. Then nothing cancels, and it falls exponentially.
    heights = 1j * (0.5 - np.geomspace(0.5, 1e-4, 100))
    saddle = heights[exponent(heights).real.argmin(axis=-1)][..., np.newaxis]
    log_distance, step = np.linspace(-25, 25, 626, retstep=True)
    ray = np.exp(log_distance + 1j * math.pi / 6)
    terms = np.exp(exponent(saddle + ray)) * ray
    tail = terms[..., -1] / math.expm1((2 * span - 1) * step) if span > 0.5 else 0  # a power law at x = 0
    integral = np.where((x[..., 0] > 0) | (span > 0.5), (terms.sum(axis=-1) + tail).real * step, np.inf)
    return floats(integral / (math.pi**2 * floats(q_a) * floats(q_b)))


def dijet_moment(alpha_s: float, m: int, Y: Floats) -> Floats:
    """C_m = 1/(2π) ∫ dν exp(ᾱ Y χ(m, ν))/(ν² + ¼), for massless gluons and equal thresholds."""
    # With ν = sinh(t)/2 the integrand is smooth and falls exponentially, which suits the trapezoid rule.
    t, step = np.linspace(-20, 20, 2001, retstep=True)
    chi = _characteristic((m + 1) / 2 + 0.5j * np.sinh(t))
    return floats(np.exp(alpha_bar(alpha_s) * np.outer(Y, chi)) @ (1 / np.cosh(t)) * step / math.pi)


def photon_ratio(alpha_s: float, Y: Floats, a: tuple[str, float], b: tuple[str, float]) -> Floats:
    """The cross section of two virtual photons over its Born value, for massless gluons. Each is ("T" or "L", Q)."""
    nu = 0.005 * (np.arange(2000) + 0.5)  # the integrand falls as exp(−2πν), and the midpoint rule avoids 0/0
    shape = np.sinh(math.pi * nu) / (nu * (1 + nu**2) * np.cosh(math.pi * nu)**2)
    mellin = {"T": (9 / 4 + nu**2) * shape, "L": (1 / 2 + 2 * nu**2) * shape}
    born = mellin[a[0].upper()] * mellin[b[0].upper()] * np.cos(2 * nu * math.log(a[1] / b[1]))
    return floats(np.exp(alpha_bar(alpha_s) * np.outer(Y, _characteristic(0.5 + 1j * nu))) @ born / born.sum())


def gluon_trajectory(alpha_s: float, x: Floats) -> Floats:
    """ε at x = q²/μ²."""
    x = np.maximum(x, 1e-20)
    return floats(-alpha_bar(alpha_s) * (x + 1) / np.sqrt(x * (x + 4)) * np.arcsinh(np.sqrt(x) / 2))


def mueller_tang(alpha_s: float, Y: float, Q2: Floats) -> Floats:
    """dσ/dt of two quarks in pb/GeV² at t = −Q2, for massless gluons. The amplitude is
    4/Q² Σ_m ∫ dν (ν² + m²)/((ν² + (m − ½)²)(ν² + (m + ½)²)) exp(ᾱ Y χ(2|m|, ν)), over all integers m."""
    span, last = alpha_bar(alpha_s) * Y, 200
    m = np.arange(last + 1)[:, np.newaxis]
    u, step = np.linspace(0, 16, 641, retstep=True)
    nu = (m + 0.5) * np.sinh(u + step / 2)
    terms = ((nu**2 + m**2) / ((nu**2 + (m - 0.5)**2) * (nu**2 + (m + 0.5)**2))
             * np.exp(span * _characteristic(m + 0.5 + 1j * nu)) * (m + 0.5) * np.cosh(u + step / 2)).sum(axis=1)
    tail = terms[-1] * last / (2 * span) * (last / (last + 0.5))**(2 * span)  # the terms fall as m^(−1 − 2ᾱY)
    amplitude = 8 * step * (2 * (terms.sum() + tail) - terms[0]) / Q2
    return floats(4 * alpha_s**4 * amplitude**2 / (81 * math.pi) * 0.3893793721e9)


def _characteristic(z: ArrayLike) -> Floats:
    """2ψ(1) − 2 Re ψ(z)."""
    return floats(-2 * (np.euler_gamma + digamma(z).real))
