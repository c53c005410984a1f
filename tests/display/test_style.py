import nbformat

from fclib.publishing import execute

PAGE = """\
# %%
import matplotlib.pyplot as plt
{style}
draws = []

# %%
figure, ax = plt.subplots()
_ = figure.canvas.mpl_connect("draw_event", draws.append)

# %%
print(len(draws))
"""


def draws(style, folder):
    source = folder / "page.py"
    source.write_text(PAGE.format(style=style), encoding="utf-8")
    _, figure, count = nbformat.read(execute.run_file(source, folder, {}), 4).cells
    assert "image/png" in figure.outputs[0].data
    return int(count.outputs[0].text)


def test_the_style_spares_a_notebook_one_drawing_of_each_figure(tmp_path):
    styled = draws("from fclib import display; display.use_style()", tmp_path)
    assert styled == draws("", tmp_path) - 1
