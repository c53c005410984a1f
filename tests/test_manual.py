import re
from pathlib import Path

MANUAL = Path(__file__).parent.parent / "book" / "manual"


def test_the_tour_of_the_library_runs(capsys):
    blocks = re.findall(
        r"```python\n(.*?)```", (MANUAL / "library.md").read_text(encoding="utf-8"), re.DOTALL
    )
    exec("\n".join(blocks), {})
    output = capsys.readouterr().out
    assert "Diebold-Mariano" in output and "mine" in output
