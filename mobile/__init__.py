"""The site app for tablets."""
