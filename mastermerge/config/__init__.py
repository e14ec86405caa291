"""The settings and the profile, read from YAML and checked."""
