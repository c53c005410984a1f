"""A check of the records that cannot run must not pass for one that did."""

import platformdirs
import pytest


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.delenv("FCLIB_DATA", raising=False)
    monkeypatch.setattr(platformdirs, "user_data_path", lambda *_, **__: tmp_path)
    return tmp_path


def outcome(check):
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception)) as caught:
        check("uk_historical")
    return caught.type


def test_a_missing_panel_fails_where_it_is_meant_to_be(folder, monkeypatch, need_the_same_data):
    assert outcome(need_the_same_data) is pytest.skip.Exception
    monkeypatch.setenv("FCLIB_DATA", str(folder))
    assert outcome(need_the_same_data) is pytest.fail.Exception


def test_another_panel_always_fails(folder, need_the_same_data):
    (folder / "uk_annual.csv").write_bytes(b"period,gdp\n1700,1\n")
    assert outcome(need_the_same_data) is pytest.fail.Exception
