"""Which options mattered, judged from the runs of the search."""

import math
from collections.abc import Sequence

import numpy as np
from sklearn.ensemble import RandomForestRegressor

from oddsmith._tuning.space import Space
from oddsmith._tuning.trials import Trial

FEWEST_RUNS = 20
FOLDS = 4


def importance(space: Space, trials: Sequence[Trial], seed: int) -> dict[str, float]:
    """Each option's share, largest first; empty if the runs are too few to tell.

    A random forest predicts a run's log time from its options and the default's time. An option's
    importance is the error that shuffling it adds, on configurations that the forest has not seen.
    """
    baseline = {
        trial.digest: math.log(min(trial.cost, trial.cutoff))
        for trial in trials
        if trial.stage == "baseline" and trial.config == space.default
    }
    searched = [trial for trial in trials if trial.stage == "search"]
    if len(searched) < FEWEST_RUNS:
        return {}
    points = np.nan_to_num([space.point(trial.config).get_array() for trial in searched], nan=-1)
    inputs = np.column_stack([points, [baseline[trial.digest] for trial in searched]])
    times = np.log([min(trial.cost, trial.cutoff) for trial in searched]) - inputs[:, -1]
    _, configs, counts = np.unique(points, axis=0, return_inverse=True, return_counts=True)
    if len(counts) < 2 * FOLDS:
        return {}
    weights = 1 / counts[configs]  # The winners have the most runs, but count as one each.

    random = np.random.default_rng(seed)
    folds = random.permutation(len(counts))[configs] % FOLDS
    added = np.zeros(points.shape[1])
    for fold in range(FOLDS):
        held = folds == fold
        forest = RandomForestRegressor(30, min_samples_leaf=2, random_state=seed)
        forest.fit(inputs[~held], times[~held], weights[~held])
        rows = np.tile(inputs[held], (8, 1))
        truth, mass = np.tile(times[held], 8), np.tile(weights[held], 8)
        error = mass @ (forest.predict(rows) - truth) ** 2
        for column in range(len(added)):
            shuffled = rows.copy()
            shuffled[:, column] = random.choice(
                inputs[:, column], len(rows), p=weights / len(counts)
            )
            added[column] += mass @ (forest.predict(shuffled) - truth) ** 2 - error
    added = np.maximum(added, 0)
    shares = zip(space.space.keys(), (added / (added.sum() or 1)).tolist(), strict=True)
    return {name: share for name, share in sorted(shares, key=lambda x: -x[1]) if share >= 0.005}
