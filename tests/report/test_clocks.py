"""The report's means and prices of work, against pandas."""

from pathlib import Path

import numpy as np
import pandas as pd


def test_same_prices_of_work(campaign: Path) -> None:
    sums = pd.read_parquet(campaign / "descents").groupby(["instance", "variant"])[["work", "seconds"]].sum()
    logs = np.log(sums["seconds"] / sums["work"])
    by_variant = (logs - logs.groupby("instance").transform("mean")).groupby("variant").mean()
    reported = pd.read_csv(campaign / "report/all/clocks.csv", index_col="option")["price_of_work"]
    for part in range(4):
        expected = np.exp(by_variant.groupby(by_variant.index.str.split(":").str[part]).mean())
        np.testing.assert_allclose(reported[expected.index], expected, rtol=1e-9)


def test_same_mean_gaps_and_times(campaign: Path) -> None:
    rows = pd.read_parquet(campaign / "descents")
    rows["gap"] = rows["cost"] / rows.groupby("instance")["cost"].transform("min") - 1
    means = rows.groupby("variant")[["gap", "seconds", "work"]].mean()
    reported = pd.read_csv(campaign / "report/all/variants.csv", index_col="variant").loc[means.index]
    np.testing.assert_allclose(reported["mean_gap"], means["gap"], rtol=1e-9)
    np.testing.assert_allclose(reported["mean_ms"], 1e3 * means["seconds"], rtol=1e-9)
    np.testing.assert_allclose(reported["mean_work"], means["work"], atol=0.5)
