"""How well work tracks a campaign's seconds, and whether the difference moves other campaigns' Pareto sets.

Usage: python clocks.py SAMPLE [CAMPAIGN...]
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from pareto import Options, p_value, times_to_success


def totals(campaign: Path) -> pd.DataFrame:
    """Work and seconds by instance and variant."""
    rows = pd.read_parquet(campaign / "descents", columns=["instance", "variant", "work", "seconds"])
    return rows.groupby(["instance", "variant"]).sum()


def by_instance(sums: pd.DataFrame) -> pd.DataFrame:
    def measure(variants: pd.DataFrame) -> pd.Series:
        work, seconds = variants["work"], variants["seconds"]
        correlation = work.corr(seconds, method="spearman")
        return pd.Series({"rank correlation": correlation, "ns per work": 1e9 * seconds.sum() / work.sum()})

    return sums.groupby("instance").apply(measure)


def prices(sums: pd.DataFrame) -> pd.Series:
    """Each variant's seconds per unit of work, relative to the mean variant's. Means are geometric."""
    logs = np.log(sums["seconds"] / sums["work"])
    return np.exp((logs - logs.groupby("instance").transform("mean")).groupby("variant").mean())


def by_option(price: pd.Series, part: int) -> pd.Series:
    return np.exp(np.log(price).groupby(lambda variant: variant.split(":")[part]).mean())


def non_dominated(times: pd.DataFrame, options: Options) -> list[str]:
    # With the likeliest dominators first, most variants fall to their first test.
    columns = {name: times[name].to_numpy() for name in times.rank(axis=1).mean().sort_values().index}
    return [
        name
        for name, own in columns.items()
        if all(p_value(other, own, options.unsolved) >= options.alpha for other in columns.values())
    ]


if __name__ == "__main__":
    sample, *campaigns = map(Path, sys.argv[1:])
    sums = totals(sample)
    price = prices(sums)
    print(by_instance(sums).round(2).to_string(), "\n\nRelative seconds per unit of work:")
    for part in range(4):
        print(by_option(price, part).round(2).to_dict())
    for campaign in campaigns:
        priced = times_to_success(campaign, Options())[price.index] * price
        print(f"\nPareto set of {campaign} at those prices:", *non_dominated(priced, Options()), sep="\n")
