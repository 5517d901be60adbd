"""The main window around the views: menus, notices, the status bar, files and help."""
