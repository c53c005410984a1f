"""One polite, bounded download."""

import email.utils
import hashlib
import os
import time
from collections.abc import Mapping

import requests
from tqdm import tqdm

from fclib.data.cells import MOST_BYTES

SERVICES = {
    "DBNOMICS": "https://api.db.nomics.world/v22",
    "FRED": "https://fred.stlouisfed.org",
    "GITHUB": "https://raw.githubusercontent.com",
    "OECD": "https://sdmx.oecd.org/public/rest",
}
ATTEMPTS = 4
TIMEOUT, DEADLINE, LONGEST_WAIT = 60.0, 600.0, 120.0  # seconds: of silence, in all, before a retry
PASSING = (408, 429, 500, 502, 503, 504)


class DownloadError(OSError):
    """A download failed, or did not hold what it should."""


class _PassingError(DownloadError):
    def __init__(self, message: str, wait: float | None = None) -> None:
        super().__init__(message)
        self.wait = wait


def get(
    service: str, path: str, query: Mapping[str, str | int] | None = None, sha256: str | None = None
) -> bytes:
    """The body at a path of a service, whose address ``FCLIB_<SERVICE>_URL`` may replace."""
    url = f"{os.environ.get(f'FCLIB_{service}_URL', SERVICES[service]).rstrip('/')}/{path}"
    for attempt in range(1, ATTEMPTS + 1):
        try:
            content = _attempt(url, query)
            break
        except _PassingError as error:
            wait = 2.0**attempt if error.wait is None else error.wait
            if wait > LONGEST_WAIT:
                raise DownloadError(
                    f"{url} asks for a pause. Try again in {wait / 60:.0f} minutes."
                ) from error
            if attempt == ATTEMPTS:
                raise DownloadError(
                    f"{url} failed {ATTEMPTS} times ({error}). Check your connection, or try later."
                ) from error
            time.sleep(wait)
    if sha256 and hashlib.sha256(content).hexdigest() != sha256:
        raise DownloadError(
            f"{url} does not have the expected checksum. A proxy may have changed it; try another "
            "network."
        )
    return content


def _attempt(url: str, query: Mapping[str, str | int] | None) -> bytes:
    try:
        with requests.get(url, params=query, timeout=TIMEOUT, stream=True) as reply:
            status = f"HTTP {reply.status_code} {reply.reason}"
            if reply.status_code in PASSING:
                raise _PassingError(status, _retry_after(reply.headers.get("Retry-After", "")))
            if reply.status_code != 200:
                raise DownloadError(f"{url} answered {status}. Check the name of the series.")
            return _body(reply)
    except requests.RequestException as error:
        raise _PassingError(type(error).__name__) from error


def _body(reply: requests.Response) -> bytes:
    length = reply.headers.get("Content-Length", "")
    total = int(length) if length.isdigit() and "Content-Encoding" not in reply.headers else None
    content, deadline = bytearray(), time.monotonic() + DEADLINE
    with tqdm(total=total, desc="download", unit="B", unit_scale=True, leave=False) as bar:
        for chunk in reply.iter_content(2**14):
            content += chunk
            bar.update(len(chunk))
            if max(len(content), total or 0) > MOST_BYTES or time.monotonic() > deadline:
                raise DownloadError(f"{reply.url} is too large or too slow. Ask for fewer series.")
    return bytes(content)


def _retry_after(header: str) -> float | None:
    """The pause that the server asks for, in seconds or as a date."""
    if header.strip().isdigit():
        return float(header)
    try:
        return max(email.utils.parsedate_to_datetime(header).timestamp() - time.time(), 0)
    except ValueError:
        return None
