"""From a file, as people have it, to a table of series. `fclib.data.read` is the way in."""
