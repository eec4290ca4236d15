"""The series on which the peers were timed. It is kept with them, outside the project."""

import os
from pathlib import Path

from engine.files.sources import read
from engine.tables.table import Table


def polacheck_albacore() -> Table | None:
    """South Atlantic albacore (Polacheck, Hilborn and Punt 1993). Says so if it is not there."""
    peers = Path(
        os.environ.get("LEADLINE_PEERS", Path(__file__).resolve().parents[2] / "shared" / "peers")
    )
    path = peers.parent / "data" / "public" / "production" / "south-atlantic-albacore.csv"
    if not path.is_file():
        print(f"  skipped the South Atlantic albacore: there is no {path}")
        return None
    return next(iter(read(path).tables.values()))
