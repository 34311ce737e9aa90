"""Loaded in templates as `units`."""

from django.template import Library

from dispatch.forms import local_tonnes

register = Library()
register.filter("tonnes", local_tonnes)
