"""A made-up Schaefer stock with known r, q and K, for tests and studies."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.tables.table import Table

_FIRST_YEAR = 1980


@dataclass(frozen=True)
class Fishery:
    """Fishing rises past the rate that gives MSY and falls back, which is the best of contrasts.

    Both noises are on the log scale: one in the recorded effort, and one in the stock's growth.
    """

    r: float = 0.5
    q: float = 2e-4
    K: float = 10_000.0
    years: int = 30
    observation_noise: float = 0.0
    process_noise: float = 0.0

    def simulate(self, seed: int = 1) -> Table:
        """With F constant in a year, biomass and catch follow Wang and Wang's equations 7 and 9."""
        random = np.random.default_rng(seed)

        def noise(sd: float) -> Floats:
            return random.lognormal(-(sd**2) / 2, sd, self.years)

        trend = np.interp(np.linspace(0, 1, self.years), (0, 0.5, 0.75, 1), (0.1, 0.8, 0.3, 0.5))
        fishing, shocks = self.r * trend * noise(0.1), noise(self.process_noise)
        biomass, catch = self.K, np.empty(self.years)
        for year, f in enumerate(fishing):
            rise = np.expm1(self.r - f) / (self.r - f)
            catch[year] = f * self.K / self.r * np.log1p(self.r / self.K * biomass * rise)
            biomass *= shocks[year] * np.exp(self.r - f) / (1 + self.r / self.K * biomass * rise)
        effort = fishing / self.q * noise(self.observation_noise)
        years = _FIRST_YEAR + np.arange(self.years)
        return Table.of({"year": years, "catch": catch, "effort": effort}, {"catch": "t"})
