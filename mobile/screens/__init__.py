"""The list of jobs, and the screen of one job with its pages."""
