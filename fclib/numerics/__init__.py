"""Numerical building blocks that several models share. All of it is private."""
