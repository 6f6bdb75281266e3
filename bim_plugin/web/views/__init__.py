"""The parts of a tab's view, one for each thing that the page draws. `web.view` puts them together."""
