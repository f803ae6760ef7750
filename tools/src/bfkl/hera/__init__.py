"""Fits the structure functions of process.kind = "dis" to HERA's reduced cross sections.

    from bfkl import hera
    found = hera.fit(hera.read_measurements().within(hera.Cuts()), hera.Model())
    print(found.chi2, found.estimates["mu"], found.intercept)
"""

from .fitting import Fit, fit
from .measurements import Cuts, Measurements, read_measurements
from .model import Model

__all__ = ["Cuts", "Fit", "Measurements", "Model", "fit", "read_measurements"]
