"""The stages that carry a changed record through to its master."""
