"""Born-digital PDF: pypdfium2 picks the pages, pdfplumber reads them, camelot finds their ruled tables."""
