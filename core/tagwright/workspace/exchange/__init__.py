"""What passes between a project and other files."""
