"""CBC, through its command line."""

import subprocess
import tempfile
import time
from pathlib import Path

from bench.config import BenchError
from bench.peers.model import Model, Solution


def solve(model: Model, seconds: float, threads: int) -> Solution:
    """The time covers reading the model, solving it and writing the solution."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.lp").write_text(model.lp_text())
        command = (f"cbc model.lp timeMode elapsed seconds {seconds} threads {threads} "
                   f"allowableGap {model.tolerance} solve solution solution.txt")
        started = time.perf_counter()
        result = subprocess.run(command.split(), cwd=folder, stdin=subprocess.DEVNULL,
                                capture_output=True, text=True)
        elapsed = time.perf_counter() - started
        if result.returncode != 0 or not Path(folder, "solution.txt").exists():
            raise BenchError(f"cbc failed: {result.stdout[-500:]}{result.stderr}")
        verdict, *lines = Path(folder, "solution.txt").read_text().splitlines()

    if "infeasible" in verdict.lower() or "no integer solution" in verdict:
        return Solution(None, False, elapsed)
    values = (line.split()[-3:-1] for line in lines)
    return Solution([int(name[1:]) for name, value in values if float(value) > 0.5],
                    verdict.startswith("Optimal"), elapsed)
