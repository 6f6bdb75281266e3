"""Text and shapes enter; drawings, pages and SVG leave. Nothing here knows of flues. Start with `drawing`."""
