"""Stan's speed on the two Bayesian models, as the baseline for our sampler.

The Stan models and their R script are not part of the project. They are looked for in
../shared/peers, or in the folder that LEADLINE_PEERS names.
"""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Literal

from benchmarks.harness import Measurement

_TIMES_STAN = 3


def stan_rate(model: Literal["anchovy", "production"]) -> float | None:
    """Effective draws per CPU second, warm-up included. Says why, and gives None, if it cannot."""
    beside = Path(__file__).resolve().parents[2] / "shared" / "peers"
    script = Path(os.environ.get("LEADLINE_PEERS", beside)) / "stan.R"
    rscript = shutil.which("Rscript")
    if rscript is None or not script.is_file():
        absent = "R is not installed" if rscript is None else f"there is no {script}"
        print(f"  skipped the comparison with Stan: {absent}")
        return None
    run = subprocess.run([rscript, str(script), model], capture_output=True, text=True, check=False)
    if run.returncode:
        cause = " ".join(run.stderr.strip().splitlines()[-2:])
        print(f"  skipped the comparison with Stan, which needs rstan and Boost: {cause}")
        return None
    return float(run.stdout.split()[-1])


def against_stan(
    name: str, ours: float, model: Literal["anchovy", "production"]
) -> list[Measurement]:
    """Our effective draws per CPU second beside Stan's, or nothing where Stan cannot run."""
    stan = stan_rate(model)
    if stan is None:
        print(f"  {name}: {ours:.3g} effective draws/s")
        return []
    target, met = f"at least {_TIMES_STAN} times", ours >= _TIMES_STAN * stan
    return [Measurement(name, ours, stan, "Stan", "effective draws/s", target, met)]
