"""nbgrader's settings for the course. It reads them from the folder where it is run."""

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "forecasting"
c.IncludeHeaderFooter.header = "source/header.ipynb"

# Running the source of set 4 leaves the model answer in entry.py, which must not be released.
c.CourseDirectory.ignore = [".ipynb_checkpoints", "__pycache__", "feedback", "entry.py"]

# Seconds for a cell. The first use of one of fclib's models may have to compile it.
c.Execute.timeout = 120

# A check that a student has deleted is put back.
c.OverwriteCells.add_missing_cells = True

# Without this a warning, or a progress bar, would cost a right answer its marks.
c.IgnorePattern.enabled = True
c.IgnorePattern.pattern = r"(?s)."
