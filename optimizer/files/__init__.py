"""The JSON formats: problems in and out, plans in and out."""
