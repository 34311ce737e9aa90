"""The endpoints. Each parses a request, calls a service and formats the answer."""
