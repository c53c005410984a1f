"""The README and the front page say what the studies and their recordings say."""

import re

import jupytext
import pandas as pd
import pytest

from fclib import source
from fclib.replication import Study

PAPERS = [name for name, folder in source.study_folders().items() if (folder / "printed").is_dir()]


def prose(page):
    cells = jupytext.read(source.notebooks()[page]).cells
    return " ".join(" ".join(c.source for c in cells if c.cell_type == "markdown").split())


@pytest.mark.parametrize("name", PAPERS)
def test_a_papers_one_sentence_is_the_same_everywhere(name):
    sentence = re.search(r"\*\*In brief\.\*\* (.*?\.) [A-Z(]", prose(name))[1]
    assert sentence in prose("index") and sentence in prose(f"{name}/assessment")
    assert sentence in (source.ROOT / "README.md").read_text(encoding="utf-8")


def test_what_the_front_page_adds_to_each_paper_is_recorded():
    uk = Study("uk_historical").recorded("verdicts").set_index("claim")["holds_share"]
    assert uk["Stochastic trends beat TS"] == pytest.approx(2 / 3, abs=0.05)

    ranks = Study("oecd_seasonal").across(2, "no_root").query("statistic == 'mean_rank'")
    places = ranks.query("horizon == 12").pivot_table("value", "variant", "model").rank(axis=1)
    assert places["PAR"].to_dict() == {"main": 7, "no_root": 1}

    crps = Study("emu_bayesian").across(13, "stated_prior")
    gains = 1 - crps[crps["model"].str.contains("SV")].groupby("variant")["value"].mean()
    assert gains["stated_prior"] / gains["main"] == pytest.approx(1 / 3, abs=0.05)


@pytest.mark.parametrize(
    ("years", "variant"), [("later years", "later"), ("without the pandemic", "later_no_pandemic")]
)
def test_the_later_years_tell_of_the_variants_as_they_are_recorded(years, variant):
    told = Study("later_years").recorded("verdicts")
    studies = [name for name in PAPERS if name != "tunisia_quarterly"]
    recorded = pd.concat(Study(name).recorded("verdicts", variant) for name in studies)
    one, other = (
        rows.set_index("claim")[["verdict", "met"]].sort_index()
        for rows in (told[told["years"] == years], recorded)
    )
    pd.testing.assert_frame_equal(one, other)
    assert "replication" not in recorded["kind"].to_numpy()
