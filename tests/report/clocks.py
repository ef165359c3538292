"""How well work tracks a campaign's seconds, and whether the difference moves other campaigns' Pareto sets.

Usage: python clocks.py SAMPLE [CAMPAIGN...]
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from pareto import Options, p_values, pareto_set, times_to_success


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


def priced_pareto_set(campaign: Path, price: pd.Series) -> set[str]:
    options = Options()
    times = times_to_success(campaign, options)[price.index] * price
    return pareto_set(p_values(times, options.unsolved), options.alpha)


if __name__ == "__main__":
    sample, *campaigns = map(Path, sys.argv[1:])
    sums = totals(sample)
    price = prices(sums)
    print(by_instance(sums).round(2).to_string(), "\n\nRelative seconds per unit of work:")
    for part in range(4):
        print(by_option(price, part).round(2).to_dict())
    for campaign in campaigns:
        print(
            f"\nPareto set of {campaign} at those prices:",
            *sorted(priced_pareto_set(campaign, price)),
            sep="\n",
        )
