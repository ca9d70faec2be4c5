"""The files that are handed over: PDF, workbook, pictures and CAD."""
