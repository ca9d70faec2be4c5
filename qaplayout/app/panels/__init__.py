"""The docked panels that show and edit a project's data."""
