"""Reports as PDF, HTML and xlsx."""
