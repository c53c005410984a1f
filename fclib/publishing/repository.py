"""Links to where the book lives. The build's environment gives the address, or there are none."""

import os
from typing import Any

BRANCH = "notebooks"  # where the workflow puts what `fclib notebooks` writes
GITHUB = "https://github.com"


def address() -> str | None:
    name = os.environ.get("GITHUB_REPOSITORY")
    return name and f"{(os.environ.get('GITHUB_SERVER_URL') or GITHUB).rstrip('/')}/{name}"


def requirement() -> str | None:
    """What pip installs to get the very code that built the book."""
    commit = os.environ.get("GITHUB_SHA")
    return f"git+{address()}{f'@{commit}' if commit else ''}" if address() else None


def with_buttons(config: dict[str, Any]) -> dict[str, Any]:
    """Jupyter Book's settings, with a link to the repository, and to Binder and Colab."""
    url = address()
    if not url:
        return config
    if not url.startswith(f"{GITHUB}/"):  # the two services open only what is on GitHub itself
        return config | {"html": {"extra_footer": f'<a href="{url}">Source repository</a>'}}
    return config | {
        "repository": {"url": url, "branch": BRANCH},
        "html": {"use_repository_button": True},
        "launch_buttons": {
            "notebook_interface": "jupyterlab",
            "binderhub_url": "https://mybinder.org",
            "colab_url": "https://colab.research.google.com",
        },
    }
