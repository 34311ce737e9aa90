"""The cab side of Backhaul: the driver's page, socket and sign-in."""
