"""The words that people use for columns, sheets, totals and the like, in the languages we know."""
