"""The replication's own signed-rank test against SciPy's."""

import pandas as pd
import pytest
from scipy import stats

from claims import signed_rank_p


@pytest.mark.parametrize("side", ["two-sided", "greater", "less"])
@pytest.mark.parametrize("leads", [[3, -1, 4, 1, 5, -9, 2], [2, 2, -2, 7, 7], [1, -1], [5, 6, 7, 8, 9, 10]])
def test_few_leads_get_the_p_value_of_scipy(leads, side):
    expected = stats.wilcoxon(leads, alternative=side).pvalue
    assert signed_rank_p(pd.Series([0, *leads]), side) == pytest.approx(expected)


def test_draws_alone_show_nothing():
    assert signed_rank_p(pd.Series([0, 0])) == 1
