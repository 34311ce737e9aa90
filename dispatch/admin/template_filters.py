"""Loaded in templates as `units`."""

from django.template import Library

from dispatch.units import tonnes

register = Library()
register.filter(tonnes)
