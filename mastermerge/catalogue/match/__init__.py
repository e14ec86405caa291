"""Saying which masters records would join or resemble, without storing them."""
