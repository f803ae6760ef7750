"""A user's script as it could be written against commit 5b9b176. It must run as it stands, for ever.

It prints, as JSON, what it reads from the result file that it is given.
"""

import json
import sys

import bfkl
import numpy as np

with bfkl.open(sys.argv[1]) as results:
    point = results.point(alpha_s=0.1, Y=8)
    density = point.profile("density")
    rungs = point.mean(lambda ladder: ladder.n)
    spectrum = point.histogram(lambda chunk: np.log(chunk.k), np.linspace(-4, 4, 5), per="gluon")
    ladder = next(iter(point.ladders()))
    found = {
        "method": results.method,
        "couplings": [str(coupling) for coupling in results.couplings],
        "points": [point.Y for point in results.points],
        "inputs": len(results.inputs),
        "green": [point.green.value, point.green.error, point.estimate("slope").value, point.multiplicity.value],
        "columns": [float(point[name]) for name in ("mu", "q_a", "chains", "acceptance_sigma")],
        "density": [list(density.x), list(density.value)],
        "multiplicity": list(point.distribution("multiplicity").value),
        "intercept": [results.intercept(0.1).acceptance.value, results.intercept(0.1).bfkl],
        "stored": [int(point.stored_ladders), sum(len(chunk) for chunk in point.chunks())],
        "ladder": [float(ladder.weight), list(ladder.dy), list(ladder.q), list(ladder.kx)],
        "measured": [rungs.value, rungs.error, list(spectrum.value)],
    }
    try:
        results.point(0.1, 9)
    except bfkl.NotFound:
        print(json.dumps(found, indent=1))
