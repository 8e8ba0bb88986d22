"""Scans and page images. Only `engine` needs the extra gearcat[ocr]; the rest is OpenCV, which camelot brings."""
