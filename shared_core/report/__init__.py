"""Results as drawings and as a PDF, for desktop and tablet alike. Only `pdf` imports fpdf2."""
