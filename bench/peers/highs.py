"""HiGHS, as the npm package builds it: in WebAssembly, on one thread."""

import json
import os
import subprocess
from pathlib import Path

from bench.config import BenchError
from bench.peers.model import Model, Solution

VERSION = "1.15.3"
HOME = Path("build", f"highs-{VERSION}").absolute()


def install() -> None:
    if (HOME / "node_modules/highs").exists():
        return
    HOME.mkdir(parents=True, exist_ok=True)
    result = subprocess.run(["npm", "install", "--prefix", str(HOME), "--no-save",
                             "--no-package-lock", "--no-audit", "--ignore-scripts",
                             f"highs@{VERSION}"], capture_output=True, text=True)
    if result.returncode != 0:
        raise BenchError(f"could not install HiGHS (PEERS=0 does without): {result.stderr}")


def solve(model: Model, seconds: float) -> Solution:
    """Starting Node.js and reading the model do not count against the limit."""
    install()
    options = {"time_limit": seconds, "mip_rel_gap": 0, "mip_abs_gap": model.tolerance}
    # Some of its phases do not look at the clock.
    patience = 2 * seconds + 30
    try:
        result = subprocess.run(
            ["node", str(Path(__file__).with_suffix(".js")), json.dumps(options)],
            input=model.lp_text(), env=os.environ | {"NODE_PATH": str(HOME / "node_modules")},
            capture_output=True, text=True, timeout=patience)
    except subprocess.TimeoutExpired:
        return Solution(None, False, patience)
    if result.returncode != 0:
        raise BenchError(f"HiGHS failed: {result.stderr[-500:]}")
    answer = json.loads(result.stdout.splitlines()[-1])
    chosen = None if answer["chosen"] is None else [int(name[1:]) for name in answer["chosen"]]
    return Solution(chosen, answer["status"] == "Optimal", answer["seconds"])
