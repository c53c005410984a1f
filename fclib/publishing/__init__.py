"""Execute the notebooks, build the site from them, and hand them out."""
