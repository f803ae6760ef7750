"""Read the results of bfklmpi.

    point = bfkl.open("scan.h5").point(0.1, 50)
    print(point.green, point.profile("density"))
    for chunk in point.chunks():
        print(chunk.y, chunk.kx, chunk.ky)
    bfkl.figure("diffusion", "scan.h5").savefig("diffusion.pdf")
"""

from .errors import BfklError, FileError, NotFound
from .estimates import Curve, Estimate, Histogram, Variation
from .intercepts import Fit, Intercept
from .ladders import Chunk, Ladder
from .plotting import figure, figure_names
from .point import Point
from .results import Results
from .version import __version__

open = Results

__all__ = [
    "BfklError", "Chunk", "Curve", "Estimate", "FileError", "Fit", "Histogram", "Intercept", "Ladder",
    "NotFound", "Point", "Results", "Variation", "__version__", "figure", "figure_names", "open",
]
