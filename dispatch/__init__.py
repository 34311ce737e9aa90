"""The office side of Backhaul: fleet, quantities, plans, admin and the live board."""
