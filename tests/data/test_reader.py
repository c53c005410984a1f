import pytest

from fclib import data


def test_rows_are_sorted_and_gaps_kept(tmp_path):
    (tmp_path / "a.csv").write_text("quarter,x\n1990Q3,3\n1990Q1,1\n")
    assert data.read(tmp_path / "a.csv")["x"].fillna(0).tolist() == [1, 0, 3]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "header row"),
        ("year,x\n1990,1\n1990,2\n", "repeats the period 1990"),
        ("year,x\n1990,1\n1991,2\n1992Q1,2\n", "1992Q1"),
        ("year,x\n1990,one\n", "not a number"),
    ],
)
def test_bad_files(tmp_path, content, message):
    (tmp_path / "a.csv").write_text(content)
    with pytest.raises(ValueError, match=message):
        data.read(tmp_path / "a.csv")
