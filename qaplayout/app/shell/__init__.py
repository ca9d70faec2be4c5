"""What surrounds the plan: menus, files, recovery and the welcome screen."""
