"""Made-up parton densities in LHAPDF's format. `python3 toy_set.py FOLDER` writes the set of tests/data/1802249."""

import math
import sys
from pathlib import Path

# Each flavour's share of the gluon's density, and the power of 1 - x that it has less.
SHARES = {-5: (0.01, 0), -4: (0.02, 0), -3: (0.03, 0), -2: (0.05, 0), -1: (0.06, 0), 1: (0.1, 1), 2: (0.2, 2),
          3: (0.03, 0), 4: (0.02, 0), 5: (0.01, 0), 21: (1, 0)}


def x_density(flavour, x, Q):
    share, harder = SHARES[flavour]
    evolution = math.log(Q / 35)
    return 2 * share * x**(-0.3 - 0.02 * evolution) * (1 - x)**(5 - harder + 0.25 * evolution)


def write_toy_set(folder, name="Toy", last_x=1.0, factors=(lambda flavour, x: 1,), flavours=tuple(SHARES), **info):
    """Member m has the densities times `factors[m]`. `info` changes entries of the .info file, and None drops one."""
    xs = [last_x * math.exp(-10.5 * (1 - i / 60)**2) for i in range(61)]
    scales = [8 * 10**(j / 5) for j in range(16)]
    entries = {
        "SetDesc": "made up", "Format": "lhagrid1", "DataVersion": 1, "NumMembers": len(factors), "SetIndex": 990000,
        "Particle": 2212, "Flavors": list(flavours), "FlavorScheme": "variable", "NumFlavors": 5,
        "XMin": f"{xs[0] * 1.001:.5e}", "XMax": last_x, "QMin": 8, "QMax": 8000, "MZ": 91.1876, "AlphaS_MZ": 0.118,
        "AlphaS_OrderQCD": 0, "AlphaS_Type": "ipol", "AlphaS_Qs": [round(Q, 4) for Q in scales],
        "AlphaS_Vals": [round(0.118 / (1 + 0.144 * math.log(Q / 91.1876)), 6) for Q in scales], **info}
    home = Path(folder) / name
    home.mkdir(parents=True, exist_ok=True)
    (home / f"{name}.info").write_text("".join(f"{key}: {value}\n" for key, value in entries.items()
                                               if value is not None))
    for member, factor in enumerate(factors):
        lines = [f"PdfType: {'error' if member else 'central'}", "Format: lhagrid1", "---",
                 " ".join(f"{x:.7e}" for x in xs), " ".join(f"{Q:.7e}" for Q in scales), " ".join(map(str, flavours))]
        lines += (" ".join(f"{factor(each, x) * x_density(each, x, Q):.5e}" for each in flavours)
                  for x in xs for Q in scales)
        (home / f"{name}_{member:04}.dat").write_text("\n".join([*lines, "---", ""]))


if __name__ == "__main__":
    write_toy_set(sys.argv[1])
