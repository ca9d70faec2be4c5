"""The content of a .qapl file: its schema, and the ways between that and the model."""
