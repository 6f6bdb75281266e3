"""The parts of the report: a result enters, and pages are filled. Start with `summary`, the first page."""
