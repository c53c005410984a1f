"""Each study is a literate notebook, and its recordings are those of today's code and rules."""

import json
import re

import jupytext
import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup

from fclib import source
from fclib.publishing import plain, stored
from fclib.replication import Study, claims, recordings, store

FOLDERS = source.study_folders()
PAPERS = [name for name, folder in FOLDERS.items() if (folder / "printed").is_dir()]
RUNS = [(name, variant) for name in PAPERS for variant in (None, *store.Store(name).variants())]


def notebook(name):
    return jupytext.read(FOLDERS[name].with_suffix(".py"))


@pytest.mark.parametrize("name", PAPERS)
def test_at_most_30_per_cent_of_the_code_is_hidden(name):
    def is_hidden(cell):
        tags = {*cell.metadata.get("tags", ())}
        return "fold" in cell.metadata or tags & {"hide-input", "remove-input", "remove-cell"}

    cells = stored.code_cells(notebook(name))
    for size in (len, lambda code: code.count("\n") + 1):
        hidden = sum(size(cell.source) for cell in cells if is_hidden(cell))
        assert hidden <= 0.3 * sum(size(cell.source) for cell in cells)


@pytest.mark.parametrize("name", PAPERS)
def test_a_study_opens_with_its_result_and_has_its_settings_in_one_cell(name):
    cells = notebook(name).cells
    place = next(i for i, cell in enumerate(cells) if cell.cell_type == "code")
    assert any(plain.BOOK_RESULT in cell.metadata.get("tags", ()) for cell in cells[:place])
    assert "parameters" in cells[place].metadata.tags
    assert {"first_origin", "end"} <= set(re.findall(r"^(\w+) = ", cells[place].source, re.M))


@pytest.mark.parametrize("name", PAPERS)
def test_a_study_reads_no_recording_and_checks_cells_by_hand(name):
    code = "\n".join(cell.source for cell in stored.code_cells(notebook(name)))
    assert not re.search(r"\.recorded\(|\.across\(|study\.own\b|study\.design\(", code)
    assert code.count("assert ") >= 5


@pytest.mark.parametrize("name", FOLDERS)
def test_the_stored_page_is_of_todays_code(name):
    cure = f"Record it again: fclib run {name} --profile paper --record"
    assert stored.is_current(FOLDERS[name].with_suffix(".py")), cure


@pytest.mark.parametrize("name", FOLDERS)
def test_a_stored_page_has_no_warning_and_no_code_name_for_a_label(name):
    outputs = [o for cell in stored.load(FOLDERS[name].with_suffix(".py"))[0] for o in cell]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    html = "".join(output.get("data", {}).get("text/html", "") for output in outputs)
    tables = BeautifulSoup(html, "html.parser").select("table.beside :is(th, caption)")
    assert {label.text for label in tables if re.search("[a-z]_[a-z]", label.text)} == set()


def test_the_stored_pages_are_small():
    files = [file for folder in FOLDERS.values() for file in folder.glob("recorded/page/*")]
    assert 0 < sum(file.stat().st_size for file in files) < 8e6


@pytest.mark.parametrize("name", PAPERS)
def test_every_variant_is_recorded_with_its_present_settings(name):
    study, variants = store.Store(name), Study(name).claims.variants
    assert study.variants() == sorted(variants)
    for variant, design in variants.items():
        recorded = store.read_run(study.folder(variant))["variant"]["changes"]
        assert recorded == json.loads(json.dumps(design.changes)), variant


@pytest.mark.parametrize(("name", "variant"), RUNS)
def test_the_verdicts_follow_from_the_recorded_tables(name, variant):
    """The digest covers the shares, which take too long to draw again."""
    study = store.Store(name)
    assert store.read_run(study.folder(variant))["claims"] == claims.digest(study.find("claims.py"))
    found = recordings.judged(study, Study(name).claims, variant)
    columns = ["claim", "rule", "verdict", "met", "on their tables", "kind", "headline"]
    for table, shown in {"verdicts": [*columns, "calibrated"], "effects": ["ours"]}.items():
        again, recorded = store.as_stored(found[table]), study.read(table, variant)
        pd.testing.assert_frame_equal(again[shown], recorded[shown], rtol=1e-4)


@pytest.mark.parametrize("name", PAPERS)
def test_the_summaries_follow_from_the_variants(name):
    study, rules = store.Store(name), Study(name).claims
    steps = recordings.reconciliation(study, rules)
    assert steps["step"].unique().tolist() == [step.what for step in rules.steps]
    for table, rows in {
        "verdicts": recordings.with_variants(study, rules),
        "reconciliation": steps,
    }.items():
        pd.testing.assert_frame_equal(store.as_stored(rows), study.read(table), rtol=1e-4)


@pytest.mark.parametrize("name", PAPERS)
def test_every_headline_with_a_verdict_has_an_effect_size_and_an_interval(name):
    verdicts, effects = (Study(name).recorded(table) for table in ("verdicts", "effects"))
    headlines = verdicts.query("headline and verdict != 'no data'")["claim"]
    assert len(headlines) and set(headlines) <= set(effects.dropna(subset="ours_low")["claim"])


@pytest.mark.parametrize(("name", "variant"), RUNS)
def test_every_printed_cell_has_a_recorded_row(name, variant):
    study = store.Store(name)
    assert store.read_run(study.folder(variant))["profile"] == "paper"
    for number in study.numbers():
        printed, ours = study.read(number, "printed"), study.read(number, variant)
        key = store.keys(printed)
        assert set(printed) <= set(ours)
        pd.testing.assert_frame_equal(ours[key].head(len(printed)), printed[key])


@pytest.mark.parametrize("name", PAPERS)
def test_the_recorded_agreement_is_that_of_the_tables(name):
    study = Study(name)
    recorded = study.recorded("agreement").set_index("table")
    assert recorded.index.tolist() == store.Store(name).numbers()
    for number, row in recorded.query("cells > 0").iterrows():
        ours, printed = study.compare(number)[["ours", "printed"]].dropna().to_numpy().T
        by_hand = [len(ours), np.median(abs(ours - printed)), np.corrcoef(ours, printed)[0, 1]]
        assert row.tolist() == pytest.approx(by_hand, abs=1e-5)
