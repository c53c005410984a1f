"""The machinery that the families of models share."""
