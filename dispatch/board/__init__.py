"""The dispatcher's live board."""
