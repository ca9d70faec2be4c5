"""Tables that behave like a spreadsheet: the one model, painter and view behind all of them."""
