"""`report` against the independent script."""

import json
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pareto import Options, holm, p_values, pareto_set, times_to_success


@pytest.mark.parametrize(
    "options",
    [Options(), Options(unsolved="drop"), Options(gamma="0.3", alpha=0.01), Options(clock="time", gamma="5")],
)
def test_same_times_p_values_and_pareto_sets(
    host: Callable[..., str], campaign: Path, options: Options, tmp_path: Path
) -> None:
    flags = [f"--{name}={value}" for name, value in asdict(options).items()]
    report = json.loads(host("report", campaign, "--json", "--out", tmp_path, *flags))
    times = times_to_success(campaign, options)
    reported_times = pd.DataFrame(report["time_to_success"], dtype=float).T.fillna(np.inf)
    np.testing.assert_allclose(reported_times.reindex_like(times), times, rtol=1e-12)

    p = p_values(times, options.unsolved)
    assert 0 < len(report["pareto"]) < len(p)
    assert set(report["pareto"]) == pareto_set(p, options.alpha)
    assert set(report["pareto_holm"]) == pareto_set(holm(p), options.alpha)
    in_x = p_values(times[times.index.str.startswith("X-n")], options.unsolved)
    assert set(report["sets"]["X"]["pareto"]) == pareto_set(in_x, options.alpha)

    table = pd.read_csv(tmp_path / "all" / "variants.csv", index_col="variant").loc[p.columns]
    assert list(table["dominators"]) == list((p < options.alpha).sum())
    np.testing.assert_allclose(table["p_value"], p[p < options.alpha].min(), rtol=1e-9)
