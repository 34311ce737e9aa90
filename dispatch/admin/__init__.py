"""Django admin for the office and for plant staff.

This file stays empty of imports: Django loads it while it is still building `admin.site`. The models are
registered in `registry`.
"""
