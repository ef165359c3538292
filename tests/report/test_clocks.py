"""The comparison of clocks, on seconds whose relation to work is known."""

import json
from collections.abc import Callable
from pathlib import Path

import pandas as pd
import pytest
from clocks import by_instance, by_option, priced_pareto_set, prices, totals


def test_planted_prices_are_found(campaign: Path) -> None:
    sums = totals(campaign)
    sums["seconds"] = sums["work"] * 2e-9
    assert by_instance(sums).to_numpy().ravel().tolist() == pytest.approx([1, 2] * 60)

    sums.loc[sums.index.get_level_values("variant").str.contains(":vnd:"), "seconds"] *= 4
    assert by_option(prices(sums), 2).to_dict() == pytest.approx({"composite": 0.5, "vnd": 2})
    assert by_option(prices(sums), 3).to_dict() == pytest.approx({"strong": 1, "weak": 1})


def test_same_pareto_set_as_the_report(host: Callable[..., str], campaign: Path, tmp_path: Path) -> None:
    report = json.loads(host("report", campaign, "--json", "--out", tmp_path))
    equal_prices = pd.Series(1.0, index=prices(totals(campaign)).index)
    assert priced_pareto_set(campaign, equal_prices) == set(report["pareto"])
