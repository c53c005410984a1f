import pytest

from fclib import data


@pytest.fixture
def read(tmp_path):
    def from_content(content, **options):
        (tmp_path / "file").write_bytes(content if isinstance(content, bytes) else content.encode())
        return data.read(tmp_path / "file", **options)

    return from_content


@pytest.fixture
def values(read):
    """Each series' values, without its gaps."""
    return lambda content, **options: {
        name: series.dropna().tolist() for name, series in read(content, **options).items()
    }
