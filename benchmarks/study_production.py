"""How often the 90% intervals hold the truth: python -m benchmarks.study_production [STOCKS]"""

import sys

from benchmarks.surplus_coverage import study
from engine.methods.biomass.production import METHOD

if __name__ == "__main__":
    stocks = int(sys.argv[1]) if sys.argv[1:] else 30
    for row in study(METHOD, {"bootstrap": 200}, stocks, continuous=True):
        print(row, flush=True)
