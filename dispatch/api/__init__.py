"""The REST API under /api/v1/. Its HTTP interface is public; these modules are not."""
