"""The web server: the console, the JSON API and the OAI-PMH endpoint."""
