"""Reads xlsx, xls and ods workbooks into sheets, and refuses those too large to hold."""
