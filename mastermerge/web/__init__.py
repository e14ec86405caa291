"""The web server: the console, the JSON API, OAI-PMH and SRU."""
