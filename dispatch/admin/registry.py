from django.contrib import admin
from django.contrib.auth.models import Group, User

from dispatch import models
from dispatch.admin import days, fleet, legs, people, quantities, records, sites, tokens

# Roles are `Member` rows, so Django's own pages for users and groups would only mislead.
admin.site.unregister([User, Group])

admin.site.register(models.Day, days.DayAdmin)
admin.site.register(models.Shift, days.ShiftAdmin)
admin.site.register(models.SiteHours, days.SiteHoursAdmin)
admin.site.register(models.Stock, quantities.StockAdmin)
admin.site.register(models.Demand, quantities.DemandAdmin)
admin.site.register(models.Order, quantities.OrderAdmin)
admin.site.register(models.Site, sites.SiteAdmin)
admin.site.register(models.Leg, legs.LegAdmin)
admin.site.register(models.Truck, fleet.TruckAdmin)
admin.site.register(models.Driver, fleet.DriverAdmin)
admin.site.register(models.Person, people.PersonAdmin)
admin.site.register(models.ApiToken, tokens.TokenAdmin)
admin.site.register(models.Plan, records.PlanAdmin)
admin.site.register(models.Solve, records.SolveAdmin)
admin.site.register(models.Report, records.ReportAdmin)
admin.site.register(models.Load, records.LoadAdmin)
admin.site.register(models.Change, records.ChangeAdmin)
