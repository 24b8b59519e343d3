"""Scores a command on scenes with known eddies: score.py tuning|fresh DIR COMMAND...

Makes the scenes in DIR the first time, and runs COMMAND FILE --out FOLDER on each. docs/find.md has the results.
"""

import importlib
import json
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from truth import on_sphere, score


def make(folder, scenes):
    folder.mkdir(parents=True, exist_ok=True)
    for name, build in scenes.items():
        if not (folder / f"{name}.json").exists():
            try:
                scene = build()
            except FileNotFoundError as error:
                print(f"{name}: skipped, since {error}")
                continue
            np.save(folder / f"{name}.npy", scene.pop("x"))
            np.save(folder / f"{name}.truth.npy", truth := scene.pop("truth"))
            (folder / f"{name}.json").write_text(json.dumps(scene))
            print(f"{name}: {len(truth)} trajectories, eddies of {np.bincount(truth[truth >= 0]).tolist()}", flush=True)


def judge(folder, name, command):
    """(found, eddies, false, sets). In a scene without eddies every set is false, unless it is the only one."""
    file, geometry = folder / f"{name}.npy", json.loads((folder / f"{name}.json").read_text())
    x, truth, period = np.load(file), np.load(folder / f"{name}.truth.npy"), geometry.get("period")
    flags = ["--geometry", "sphere"] if geometry.get("sphere") else ["--period", *map(str, period)] if period else []
    with tempfile.TemporaryDirectory() as scratch:
        start = time.perf_counter()
        done = subprocess.run([*command, file, *flags, "--out", f"{scratch}/out", "--no-plots"], capture_output=True)
        seconds = time.perf_counter() - start
        labels = np.full(len(x), -1) if done.returncode else pd.read_csv(f"{scratch}/out/labels.csv").cluster.values
    found, eddies, false, sets = score(on_sphere(x) if geometry.get("sphere") else x, truth, labels, period)
    if truth.max() < 0:
        false = 1 if done.returncode else sets * (len(set(labels)) > 1)
    failure = f", exit code {done.returncode}" if done.returncode else ""
    print(f"{name}: {found} of {eddies} eddies, {false} false of {sets} sets, {seconds:.0f} s{failure}", flush=True)
    return found, eddies, false, sets


if __name__ == "__main__":
    if len(sys.argv) < 4 or sys.argv[1] not in ("tuning", "fresh"):
        sys.exit(__doc__)
    warnings.simplefilter("ignore", RuntimeWarning)
    sys.path.append(str(Path(__file__).resolve().parents[1]))
    scenes, folder = importlib.import_module(sys.argv[1]).SCENES, Path(sys.argv[2])
    make(folder, scenes)
    made = [name for name in scenes if (folder / f"{name}.json").exists()]
    totals = np.sum([judge(folder, name, sys.argv[3:]) for name in made], 0)
    print("in all: {} of {} eddies, {} false of {} sets".format(*totals))
