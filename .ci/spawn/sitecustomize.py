"""With this folder on PYTHONPATH, every Python starts its workers as on macOS and Windows."""

import multiprocessing

multiprocessing.set_start_method("spawn")
