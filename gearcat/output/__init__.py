"""Writers of PDFs and spreadsheets. They lay out what they are given and do no engineering."""
