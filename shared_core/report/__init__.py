"""Results as drawings and as a PDF, for desktop and tablet alike.

Results enter; drawings, SVG and the PDF's bytes leave. Start with `pdf`, which alone imports fpdf2.
"""
