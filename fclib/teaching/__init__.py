"""For a class: slides from the lessons, problem sets for nbgrader, and a contest."""
