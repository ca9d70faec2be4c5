"""The preview that shows how a table was understood before it is imported."""
