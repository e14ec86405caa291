"""The commands of the web server."""
