"""The Pareto set of a complete campaign, from its Parquet files, with no code in common with gls-host.

Usage: python pareto.py DIR
"""

import sys
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import stats
from scipy.sparse.csgraph import connected_components


@dataclass(frozen=True)
class Options:
    clock: str = "work"
    gamma: str = "1"
    alpha: float = 0.05
    unsolved: str = "worst"


def times_to_success(campaign: Path, options: Options) -> pd.DataFrame:
    """A row for each instance and a column for each variant."""
    rows = pd.read_parquet(campaign / "descents").sort_values("start")
    pair = ["instance", "variant"]
    target = rows.groupby("instance")["cost"].transform("min")
    gamma = Fraction(options.gamma)
    rows["success"] = 100 * gamma.denominator * (rows["cost"] - target) <= gamma.numerator * target
    rows["elapsed"] = rows.groupby(pair)["work" if options.clock == "work" else "seconds"].cumsum()
    successes = rows[rows["success"]].groupby(pair)["elapsed"]
    times = (successes.max() / successes.size()).unstack()
    return times.reindex(columns=rows["variant"].unique()).fillna(np.inf)


def p_value(a: NDArray[np.float64], b: NDArray[np.float64], unsolved: str) -> float:
    """For the claim that a's times are smaller than b's."""
    counted = (a != b) & ((unsolved == "worst") | (np.isfinite(a) & np.isfinite(b)))
    differences = a[counted] - b[counted]
    if len(differences) == 0:
        return 1.0
    if len(differences) > 50:
        return float(stats.wilcoxon(differences, alternative="less", method="asymptotic").pvalue)
    if len(np.unique(np.abs(differences))) == len(differences):
        return float(stats.wilcoxon(differences, alternative="less", method="exact").pvalue)
    # SciPy's exact distribution ignores ties. Each rank is in the positive sum with probability 1/2.
    doubled_ranks = (2 * stats.rankdata(np.abs(differences))).astype(int)
    distribution = np.ones(1)
    for rank in doubled_ranks:
        distribution = np.convolve(distribution, [0.5, *[0.0] * (rank - 1), 0.5])
    return float(distribution[: doubled_ranks[differences > 0].sum() + 1].sum())


def p_values(times: pd.DataFrame, unsolved: str) -> pd.DataFrame:
    """For each row's variant being faster than each column's."""
    columns = times.to_numpy().T
    values = np.ones((len(columns), len(columns)))
    for a, b in permutations(range(len(columns)), 2):
        values[a, b] = p_value(columns[a], columns[b], unsolved)
    return pd.DataFrame(values, index=times.columns, columns=times.columns)


def holm(p: pd.DataFrame) -> pd.DataFrame:
    """The adjusted p-values."""
    tests = p.where(~np.eye(len(p), dtype=bool)).stack().dropna().sort_values()
    adjusted = (tests * np.arange(len(tests), 0, -1)).cummax()
    return adjusted.unstack().reindex_like(p).fillna(1.0)


def pareto_set(p: pd.DataFrame, alpha: float) -> set[str]:
    dominates = p.to_numpy() < alpha
    free = ~dominates.any(axis=0)
    if not free.any():
        _, group = connected_components(dominates, connection="strong")
        from_outside = (dominates & (group[:, None] != group)).any(axis=0)
        free = ~np.isin(group, group[from_outside])
    return set(p.columns[free])


if __name__ == "__main__":
    defaults = Options()
    found = p_values(times_to_success(Path(sys.argv[1]), defaults), defaults.unsolved)
    print(*sorted(pareto_set(found, defaults.alpha)), sep="\n")
