"""Read the results of bfklmpi, or generate ladders.

    point = bfkl.open("scan.h5").point(0.1, 50)
    print(point.green, point.profile("density"))
    for chunk in point.chunks():
        print(chunk.y, chunk.kx, chunk.ky)
    bfkl.figure("diffusion", "scan.h5").savefig("diffusion.pdf")

    print(bfkl.solve(alpha_s=0.1, Y=50).points[0].green)

    generator = bfkl.Generator(alpha_s=0.1, Y=50)
    print(generator.mean(lambda ladder: ladder.k.max(), ladders=10_000), generator.cross_section)
"""

from .errors import BfklError, FileError, InputError, NotBuilt, NotFound
from .estimates import Curve, Estimate, Histogram, Variation
from .generator import Generator
from .intercepts import Fit, Intercept
from .jets import ChunkJets, Jets
from .ladders import Chunk, Ladder
from .plotting import figure, figure_names
from .point import Point
from .results import Results
from .scan import Scan
from .solver import solve
from .version import __version__

open = Results

__all__ = [
    "BfklError", "Chunk", "ChunkJets", "Curve", "Estimate", "FileError", "Fit", "Generator", "Histogram", "InputError",
    "Intercept", "Jets", "Ladder", "NotBuilt", "NotFound", "Point", "Results", "Scan", "Variation", "__version__",
    "figure", "figure_names", "open", "solve",
]
