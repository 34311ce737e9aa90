import django.contrib.auth.models
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import dispatch.models.base
import dispatch.models.days
import dispatch.models.sites


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Briefing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("stops", models.JSONField()),
                ("given_at", models.DateTimeField()),
                ("acknowledged_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="SignInAttempt",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("account", models.CharField(db_index=True, max_length=64)),
                ("address", models.CharField(db_index=True, max_length=64)),
                ("at", models.DateTimeField(db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name="Person",
            fields=[],
            options={
                "verbose_name": "person",
                "verbose_name_plural": "people",
                "proxy": True,
                "indexes": [],
                "constraints": [],
            },
            bases=("auth.user",),
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("prefix", models.CharField(editable=False, max_length=12, verbose_name="begins with")),
                (
                    "created_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, editable=False, verbose_name="created"
                    ),
                ),
                ("last_used_at", models.DateTimeField(editable=False, null=True, verbose_name="last used")),
                ("revoked_at", models.DateTimeField(editable=False, null=True, verbose_name="revoked")),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="api_tokens",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "API token",
                "verbose_name_plural": "API tokens",
            },
        ),
        migrations.CreateModel(
            name="ApiUsage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("since", models.DateTimeField()),
                ("requests", models.PositiveIntegerField(default=0)),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Day",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("date", models.DateField(unique=True, verbose_name="date")),
                ("needs_approval", models.BooleanField(default=False, verbose_name="approve each plan")),
                (
                    "shortfall_per_tonne",
                    models.FloatField(
                        default=dispatch.models.days.default_shortfall,
                        verbose_name="penalty per unserved tonne",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[("draft", "not planned yet"), ("live", "live"), ("closed", "closed")],
                        default="draft",
                        editable=False,
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("network_stamp", models.UUIDField(editable=False, null=True)),
                ("watched_min", models.IntegerField(editable=False, null=True)),
                ("final_figures", models.JSONField(editable=False, null=True)),
                ("event_number", models.PositiveBigIntegerField(default=0, editable=False)),
                ("version", models.PositiveBigIntegerField(default=1, editable=False)),
                ("board_version", models.PositiveBigIntegerField(default=0, editable=False)),
            ],
            options={
                "verbose_name": "day",
                "verbose_name_plural": "days",
                "ordering": ["-date"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("status__in", ["draft", "live", "closed"])),
                        name="day_status_known",
                    ),
                    dispatch.models.base.Range(
                        field="shortfall_per_tonne",
                        least=0,
                        most=1000000000,
                        name="day_shortfall_per_tonne_in_range",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Driver",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("code", models.CharField(max_length=64, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("phone", models.CharField(blank=True, max_length=40, verbose_name="phone")),
                ("active", models.BooleanField(default=True, verbose_name="active")),
                (
                    "user",
                    models.OneToOneField(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "driver",
                "verbose_name_plural": "drivers",
                "ordering": ["name", "code"],
            },
        ),
        migrations.CreateModel(
            name="Plan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("solved", "Solved"), ("trimmed", "Trimmed"), ("manual", "Manual")],
                        max_length=10,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("published", "Published"),
                            ("proposed", "Proposed"),
                            ("approved", "Approved"),
                            ("rejected", "Rejected"),
                            ("overtaken", "Overtaken"),
                        ],
                        max_length=10,
                    ),
                ),
                ("version", models.PositiveIntegerField(null=True)),
                ("created_at", models.DateTimeField()),
                ("objective", models.FloatField()),
                ("profit", models.FloatField()),
                ("unserved_kg", models.BigIntegerField()),
                (
                    "day",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="plans", to="dispatch.day"
                    ),
                ),
            ],
            options={
                "verbose_name": "plan",
                "verbose_name_plural": "plans",
            },
        ),
        migrations.CreateModel(
            name="Route",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("hauls", models.JSONField()),
                ("replaced", models.JSONField()),
                ("basis", models.TextField(blank=True)),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="routes", to="dispatch.plan"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Shift",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("starts_min", dispatch.models.base.MinuteField(default=360, verbose_name="starts")),
                (
                    "ends_min",
                    dispatch.models.base.MinuteField(
                        blank=True, default=1080, null=True, verbose_name="ends"
                    ),
                ),
                ("in_service", models.BooleanField(default=True, verbose_name="in service")),
                ("pinned", models.BooleanField(default=False, verbose_name="route pinned")),
                (
                    "phase",
                    models.CharField(
                        choices=[
                            ("at_site", "At Site"),
                            ("driving", "Driving"),
                            ("signed_off", "Signed Off"),
                        ],
                        default="at_site",
                        editable=False,
                        max_length=10,
                    ),
                ),
                ("since_min", models.IntegerField(editable=False, null=True)),
                ("expected_min", models.IntegerField(editable=False, null=True)),
                ("journey", models.JSONField(default=list, editable=False)),
                ("next_stop_since_min", models.IntegerField(editable=False, null=True)),
                ("not_before_min", models.IntegerField(default=0, editable=False)),
                ("noticed_late_min", models.IntegerField(default=0, editable=False)),
                (
                    "acknowledged",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="dispatch.briefing",
                    ),
                ),
                (
                    "briefing",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="dispatch.briefing",
                    ),
                ),
                (
                    "day",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="shifts",
                        to="dispatch.day",
                        verbose_name="day",
                    ),
                ),
                (
                    "driver",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="shifts",
                        to="dispatch.driver",
                        verbose_name="driver",
                    ),
                ),
                (
                    "route",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="dispatch.route",
                    ),
                ),
            ],
            options={
                "verbose_name": "shift",
                "verbose_name_plural": "roster",
            },
        ),
        migrations.AddField(
            model_name="route",
            name="shift",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="routes", to="dispatch.shift"
            ),
        ),
        migrations.CreateModel(
            name="Position",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("lat", models.FloatField()),
                ("lon", models.FloatField()),
                ("accuracy_m", models.FloatField()),
                ("at", models.DateTimeField()),
                (
                    "shift",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="position",
                        to="dispatch.shift",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="briefing",
            name="shift",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="briefings", to="dispatch.shift"
            ),
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("code", models.CharField(max_length=64, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[("depot", "depot"), ("supplier", "supplier"), ("producer", "producer")],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("lat", models.FloatField(blank=True, null=True, verbose_name="latitude")),
                ("lon", models.FloatField(blank=True, null=True, verbose_name="longitude")),
                (
                    "service_min",
                    models.PositiveIntegerField(
                        default=dispatch.models.sites.default_service_min, verbose_name="minutes a stop"
                    ),
                ),
                ("opens_min", dispatch.models.base.MinuteField(blank=True, null=True, verbose_name="opens")),
                (
                    "closes_min",
                    dispatch.models.base.MinuteField(blank=True, null=True, verbose_name="closes"),
                ),
                ("phone", models.CharField(blank=True, max_length=40, verbose_name="phone")),
                ("notes", models.TextField(blank=True, max_length=1000, verbose_name="notes for drivers")),
                (
                    "road_problem",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("no_answer", "the road router does not answer, so its distances are estimates"),
                            (
                                "nonsense",
                                "the road router has no usable road to some sites, so those are estimates",
                            ),
                            ("off_map", "it is far from any road on the map, so its distances are estimates"),
                            (
                                "unreachable",
                                "no road reaches it, so it is not planned until a distance is entered",
                            ),
                        ],
                        editable=False,
                        max_length=12,
                    ),
                ),
                ("routed_as", models.CharField(blank=True, editable=False, max_length=80)),
            ],
            options={
                "verbose_name": "site",
                "verbose_name_plural": "sites",
                "ordering": ["name", "code"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("kind__in", ["depot", "supplier", "producer"])),
                        name="site_kind_known",
                    ),
                    dispatch.models.base.Range(field="lat", least=-90, most=90, name="site_lat_in_range"),
                    dispatch.models.base.Range(field="lon", least=-180, most=180, name="site_lon_in_range"),
                    dispatch.models.base.Range(
                        field="service_min", least=0, most=1440, name="site_service_min_in_range"
                    ),
                    dispatch.models.base.Range(
                        field="opens_min", least=0, most=4320, name="site_opens_min_in_range"
                    ),
                    dispatch.models.base.Range(
                        field="closes_min", least=0, most=4320, name="site_closes_min_in_range"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("lat__isnull", True), ("lon__isnull", True)),
                            models.Q(("lat__isnull", False), ("lon__isnull", False)),
                            _connector="OR",
                        ),
                        name="site_position_whole",
                        violation_error_message="Give both latitude and longitude, or neither.",
                    ),
                ],
            },
        ),
        migrations.AddField(
            model_name="shift",
            name="site",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="dispatch.site",
            ),
        ),
        migrations.AddField(
            model_name="shift",
            name="start_site",
            field=models.ForeignKey(
                blank=True,
                help_text="Empty means the truck's home depot.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="dispatch.site",
                verbose_name="starts at",
            ),
        ),
        migrations.CreateModel(
            name="Report",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(unique=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("leave", "Leave"),
                            ("arrived", "Arrived"),
                            ("done", "Done"),
                            ("sign_off", "Sign Off"),
                            ("delay", "Delay"),
                            ("breakdown", "Breakdown"),
                            ("site_closed", "Site Closed"),
                            ("undo", "Undo"),
                            ("call_out", "Call Out"),
                            ("deliver_anyway", "Deliver Anyway"),
                            ("redirect", "Redirect"),
                            ("hand_over", "Hand Over"),
                            ("take_over", "Take Over"),
                            ("write_off", "Write Off"),
                        ],
                        max_length=16,
                    ),
                ),
                ("at", models.DateTimeField()),
                ("received_at", models.DateTimeField()),
                ("from_driver", models.BooleanField()),
                ("stop", models.CharField(blank=True, max_length=80)),
                ("kg", models.PositiveIntegerField(null=True)),
                ("all_there_was", models.BooleanField(default=False)),
                ("expected_min", models.IntegerField(null=True)),
                ("ticket", models.CharField(blank=True, max_length=60)),
                ("note", models.TextField(blank=True, max_length=1000)),
                ("photo", models.FileField(blank=True, upload_to="photos/%Y-%m-%d")),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "undoes",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="undone_by",
                        to="dispatch.report",
                    ),
                ),
                (
                    "shift",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reports",
                        to="dispatch.shift",
                    ),
                ),
                (
                    "next_site",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dispatch.site",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reports",
                        to="dispatch.site",
                    ),
                ),
            ],
            options={
                "verbose_name": "report",
                "verbose_name_plural": "reports",
            },
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("kg", models.PositiveIntegerField(default=0, verbose_name="day's total")),
                (
                    "carried_kg",
                    models.PositiveBigIntegerField(default=0, editable=False, verbose_name="carried over"),
                ),
                (
                    "available_kg",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty means all that is ordered.",
                        null=True,
                        verbose_name="supplier can provide",
                    ),
                ),
                (
                    "ready_min",
                    dispatch.models.base.MinuteField(blank=True, null=True, verbose_name="ready from"),
                ),
                ("value_per_tonne", models.FloatField(default=0, verbose_name="value per tonne")),
                (
                    "suspended",
                    models.BooleanField(default=False, editable=False, verbose_name="awaiting confirmation"),
                ),
                (
                    "day",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="dispatch.day",
                        verbose_name="day",
                    ),
                ),
                (
                    "producer",
                    models.ForeignKey(
                        limit_choices_to={"kind": "producer"},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders_placed",
                        to="dispatch.site",
                        verbose_name="producer",
                    ),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        limit_choices_to={"kind": "supplier"},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders_received",
                        to="dispatch.site",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "material order",
                "verbose_name_plural": "material orders",
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[("dispatcher", "dispatcher"), ("staff", "site staff")],
                        max_length=10,
                        verbose_name="role",
                    ),
                ),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="dispatch.site",
                        verbose_name="site",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Load",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("haul", models.CharField(max_length=60)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("on_board", "On Board"),
                            ("unloaded", "Unloaded"),
                            ("handed_over", "Handed Over"),
                            ("written_off", "Written Off"),
                        ],
                        default="on_board",
                        max_length=12,
                    ),
                ),
                ("loaded_kg", models.PositiveIntegerField()),
                ("loaded_min", models.IntegerField()),
                ("unloaded_kg", models.PositiveIntegerField(default=0)),
                ("unloaded_min", models.IntegerField(null=True)),
                ("deliver_anyway", models.BooleanField(default=False)),
                (
                    "shift",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="loads", to="dispatch.shift"
                    ),
                ),
                (
                    "destination",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="dispatch.site"
                    ),
                ),
                (
                    "loaded_for",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="dispatch.site"
                    ),
                ),
                (
                    "origin",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="dispatch.site"
                    ),
                ),
            ],
            options={
                "verbose_name": "load",
                "verbose_name_plural": "loads",
            },
        ),
        migrations.CreateModel(
            name="Leg",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("km", models.FloatField(verbose_name="km")),
                ("minutes", models.PositiveIntegerField(blank=True, null=True, verbose_name="minutes")),
                ("road_factor", models.FloatField(default=1, verbose_name="road factor")),
                (
                    "source",
                    models.CharField(
                        choices=[("entered", "entered"), ("router", "road router")],
                        default="entered",
                        max_length=10,
                        verbose_name="source",
                    ),
                ),
                ("line", models.JSONField(editable=False, null=True)),
                (
                    "destination",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="legs_in",
                        to="dispatch.site",
                        verbose_name="to",
                    ),
                ),
                (
                    "origin",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="legs_out",
                        to="dispatch.site",
                        verbose_name="from",
                    ),
                ),
            ],
            options={
                "verbose_name": "road leg",
                "verbose_name_plural": "road legs",
            },
        ),
        migrations.CreateModel(
            name="Demand",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("kg", models.PositiveIntegerField(default=0, verbose_name="day's total")),
                (
                    "carried_kg",
                    models.PositiveBigIntegerField(default=0, editable=False, verbose_name="carried over"),
                ),
                ("value_per_tonne", models.FloatField(default=0, verbose_name="value per tonne")),
                (
                    "day",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="dispatch.day",
                        verbose_name="day",
                    ),
                ),
                (
                    "depot",
                    models.ForeignKey(
                        limit_choices_to={"kind": "depot"},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="demands",
                        to="dispatch.site",
                        verbose_name="depot",
                    ),
                ),
            ],
            options={
                "verbose_name": "demand",
                "verbose_name_plural": "demands",
            },
        ),
        migrations.CreateModel(
            name="SiteHours",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("closed", models.BooleanField(default=False, verbose_name="closed all day")),
                (
                    "opens_min",
                    dispatch.models.base.MinuteField(
                        blank=True, help_text="Empty means the usual time.", null=True, verbose_name="opens"
                    ),
                ),
                (
                    "closes_min",
                    dispatch.models.base.MinuteField(
                        blank=True, help_text="Empty means the usual time.", null=True, verbose_name="closes"
                    ),
                ),
                (
                    "day",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="site_hours",
                        to="dispatch.day",
                        verbose_name="day",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="special_hours",
                        to="dispatch.site",
                        verbose_name="site",
                    ),
                ),
            ],
            options={
                "verbose_name": "special hours",
                "verbose_name_plural": "special hours",
            },
        ),
        migrations.CreateModel(
            name="Solve",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("running", "Running"),
                            ("published", "a better plan was published"),
                            ("proposed", "a better plan awaits approval"),
                            ("no_gain", "no better plan was found"),
                            ("small_gain", "the gain was not worth disturbing drivers"),
                            ("unchanged", "nothing had changed"),
                            ("cut_short", "cut short by a newer change"),
                            ("failed", "Failed"),
                        ],
                        default="running",
                        max_length=10,
                    ),
                ),
                ("started_at", models.DateTimeField()),
                ("lease_until", models.DateTimeField()),
                ("last_change_id", models.BigIntegerField(default=0)),
                ("seconds", models.FloatField(default=0)),
                ("objective_before", models.FloatField(null=True)),
                ("objective_after", models.FloatField(null=True)),
                ("profit_before", models.FloatField(null=True)),
                ("profit_after", models.FloatField(null=True)),
                ("bound", models.FloatField(null=True)),
                ("trucks_changed", models.PositiveIntegerField(default=0)),
                ("change_cost", models.FloatField(default=0)),
                ("error", models.TextField(blank=True)),
                (
                    "day",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="solves", to="dispatch.day"
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="solves",
                        to="dispatch.plan",
                    ),
                ),
            ],
            options={
                "verbose_name": "solve",
                "verbose_name_plural": "solves",
            },
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField()),
                ("by_name", models.CharField(blank=True, max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("edit", "Edit"),
                            ("report", "Report"),
                            ("off_plan", "report against the plan"),
                            ("control", "dispatcher's action"),
                            ("late", "lateness"),
                            ("request", "request to plan"),
                            ("follow_up", "Follow Up"),
                            ("publication", "Publication"),
                        ],
                        max_length=12,
                    ),
                ),
                ("subject", models.CharField(blank=True, db_index=True, max_length=60)),
                ("summary", models.TextField()),
                ("before", models.JSONField(default=dict)),
                ("after", models.JSONField(default=dict)),
                ("wants_replan", models.BooleanField(default=False)),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "day",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="changes",
                        to="dispatch.day",
                    ),
                ),
                (
                    "solve",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="changes",
                        to="dispatch.solve",
                    ),
                ),
            ],
            options={
                "verbose_name": "audit entry",
                "verbose_name_plural": "audit trail",
            },
        ),
        migrations.CreateModel(
            name="Stock",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("kg", models.PositiveIntegerField(default=0, verbose_name="day's total")),
                (
                    "carried_kg",
                    models.PositiveBigIntegerField(default=0, editable=False, verbose_name="carried over"),
                ),
                (
                    "ready_min",
                    dispatch.models.base.MinuteField(blank=True, null=True, verbose_name="ready from"),
                ),
                (
                    "suspended",
                    models.BooleanField(default=False, editable=False, verbose_name="awaiting confirmation"),
                ),
                (
                    "day",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="dispatch.day",
                        verbose_name="day",
                    ),
                ),
                (
                    "producer",
                    models.ForeignKey(
                        limit_choices_to={"kind": "producer"},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stocks",
                        to="dispatch.site",
                        verbose_name="producer",
                    ),
                ),
            ],
            options={
                "verbose_name": "stock",
                "verbose_name_plural": "stocks",
            },
        ),
        migrations.CreateModel(
            name="Truck",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                ("code", models.CharField(max_length=64, unique=True, verbose_name="code")),
                ("capacity_kg", models.PositiveIntegerField(verbose_name="capacity")),
                ("cost_per_km", models.FloatField(default=10, verbose_name="cost per km")),
                ("cost_per_tonne_km", models.FloatField(default=0, verbose_name="cost per tonne-km")),
                ("efficiency", models.FloatField(default=1, verbose_name="cost factor")),
                ("wage", models.FloatField(default=0, verbose_name="wage for a day worked")),
                ("active", models.BooleanField(default=True, verbose_name="active")),
                (
                    "starts_min",
                    dispatch.models.base.MinuteField(default=360, verbose_name="usual shift starts"),
                ),
                (
                    "ends_min",
                    dispatch.models.base.MinuteField(
                        blank=True, default=1080, null=True, verbose_name="usual shift ends"
                    ),
                ),
                (
                    "driver",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to="dispatch.driver",
                        verbose_name="usual driver",
                    ),
                ),
                (
                    "home",
                    models.ForeignKey(
                        limit_choices_to={"kind": "depot"},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="trucks",
                        to="dispatch.site",
                        verbose_name="home depot",
                    ),
                ),
            ],
            options={
                "verbose_name": "truck",
                "verbose_name_plural": "trucks",
                "ordering": ["code"],
            },
        ),
        migrations.AddField(
            model_name="shift",
            name="truck",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="shifts",
                to="dispatch.truck",
                verbose_name="truck",
            ),
        ),
        migrations.CreateModel(
            name="ApiReceipt",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=200)),
                ("fingerprint", models.CharField(max_length=64)),
                ("at", models.DateTimeField(db_index=True)),
                ("status", models.PositiveSmallIntegerField(default=0)),
                ("headers", models.JSONField(default=dict)),
                ("body", models.TextField(blank=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("user", "key"), name="receipt_once")],
            },
        ),
        migrations.CreateModel(
            name="BoardItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=60)),
                ("number", models.PositiveBigIntegerField()),
                ("data", models.JSONField()),
                (
                    "day",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="board_items",
                        to="dispatch.day",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("day", "key"), name="board_item_once")],
            },
        ),
        migrations.AddConstraint(
            model_name="plan",
            constraint=models.UniqueConstraint(fields=("day", "version"), name="plan_version_once"),
        ),
        migrations.AddConstraint(
            model_name="plan",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "proposed")), fields=("day",), name="plan_one_proposal"
            ),
        ),
        migrations.AddConstraint(
            model_name="plan",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("status", "published"), ("version__isnull", False)),
                    models.Q(models.Q(("status", "published"), _negated=True), ("version__isnull", True)),
                    _connector="OR",
                ),
                name="plan_versioned_when_published",
            ),
        ),
        migrations.AddConstraint(
            model_name="route",
            constraint=models.UniqueConstraint(fields=("plan", "shift"), name="route_once"),
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=dispatch.models.base.Range(
                field="lat", least=-90, most=90, name="position_lat_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=dispatch.models.base.Range(
                field="lon", least=-180, most=180, name="position_lon_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="briefing",
            constraint=models.UniqueConstraint(fields=("shift", "number"), name="briefing_once"),
        ),
        migrations.AddConstraint(
            model_name="report",
            constraint=models.CheckConstraint(
                condition=models.Q(("kg__isnull", True), ("kind", "done"), _negated=True),
                name="report_done_has_weight",
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.UniqueConstraint(
                fields=("day", "supplier", "producer"),
                name="order_once",
                violation_error_message="There is already an order with this supplier for that day. Change that one.",
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=dispatch.models.base.Range(
                field="kg", least=0, most=1000000000, name="order_kg_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=dispatch.models.base.Range(
                field="available_kg", least=0, most=1000000000, name="order_available_kg_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=dispatch.models.base.Range(
                field="ready_min", least=0, most=4320, name="order_ready_min_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=dispatch.models.base.Range(
                field="value_per_tonne", least=0, most=1000000000, name="order_value_per_tonne_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="member",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("role", "dispatcher"), ("site__isnull", True)),
                    models.Q(("role", "staff"), ("site__isnull", False)),
                    _connector="OR",
                ),
                name="member_site_fits_role",
                violation_error_message="Site staff need a site, and a dispatcher has none.",
            ),
        ),
        migrations.AddConstraint(
            model_name="load",
            constraint=models.UniqueConstraint(fields=("shift", "haul"), name="load_once"),
        ),
        migrations.AddConstraint(
            model_name="leg",
            constraint=models.UniqueConstraint(
                fields=("origin", "destination"),
                name="leg_once",
                violation_error_message="There is already a leg between these sites. Change that one.",
            ),
        ),
        migrations.AddConstraint(
            model_name="leg",
            constraint=models.CheckConstraint(
                condition=models.Q(("origin", models.F("destination")), _negated=True),
                name="leg_joins_two_sites",
                violation_error_message="A leg joins two different sites.",
            ),
        ),
        migrations.AddConstraint(
            model_name="leg",
            constraint=dispatch.models.base.Range(field="km", least=0, most=40000, name="leg_km_in_range"),
        ),
        migrations.AddConstraint(
            model_name="leg",
            constraint=dispatch.models.base.Range(
                field="minutes", least=0, most=100000, name="leg_minutes_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="leg",
            constraint=dispatch.models.base.Range(
                field="road_factor", least=0.01, most=100, name="leg_road_factor_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="demand",
            constraint=models.UniqueConstraint(
                fields=("day", "depot"),
                name="demand_once",
                violation_error_message="This depot already has a demand for that day. Change that one.",
            ),
        ),
        migrations.AddConstraint(
            model_name="demand",
            constraint=dispatch.models.base.Range(
                field="kg", least=0, most=1000000000, name="demand_kg_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="demand",
            constraint=dispatch.models.base.Range(
                field="value_per_tonne", least=0, most=1000000000, name="demand_value_per_tonne_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="sitehours",
            constraint=models.UniqueConstraint(
                fields=("day", "site"),
                name="hours_once",
                violation_error_message="This site already has special hours for that day.",
            ),
        ),
        migrations.AddConstraint(
            model_name="sitehours",
            constraint=dispatch.models.base.Range(
                field="opens_min", least=0, most=4320, name="hours_opens_min_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="sitehours",
            constraint=dispatch.models.base.Range(
                field="closes_min", least=0, most=4320, name="hours_closes_min_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="solve",
            constraint=models.UniqueConstraint(
                condition=models.Q(("outcome", "running")), fields=("day",), name="solve_one_at_a_time"
            ),
        ),
        migrations.AddIndex(
            model_name="change",
            index=models.Index(
                condition=models.Q(("solve", None), ("wants_replan", True)),
                fields=["day"],
                name="change_awaiting_solve",
            ),
        ),
        migrations.AddConstraint(
            model_name="stock",
            constraint=models.UniqueConstraint(
                fields=("day", "producer"),
                name="stock_once",
                violation_error_message="This producer already has a stock for that day. Change that one.",
            ),
        ),
        migrations.AddConstraint(
            model_name="stock",
            constraint=dispatch.models.base.Range(
                field="kg", least=0, most=1000000000, name="stock_kg_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="stock",
            constraint=dispatch.models.base.Range(
                field="ready_min", least=0, most=4320, name="stock_ready_min_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="truck",
            constraint=dispatch.models.base.Range(
                field="capacity_kg", least=1, most=1000000, name="truck_capacity_kg_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="truck",
            constraint=dispatch.models.base.Range(
                field="cost_per_km", least=0, most=1000000, name="truck_cost_per_km_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="truck",
            constraint=dispatch.models.base.Range(
                field="cost_per_tonne_km", least=0, most=1000000, name="truck_cost_per_tonne_km_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="truck",
            constraint=dispatch.models.base.Range(
                field="efficiency", least=0.01, most=100, name="truck_efficiency_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="truck",
            constraint=dispatch.models.base.Range(
                field="wage", least=0, most=1000000000, name="truck_wage_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="truck",
            constraint=dispatch.models.base.Range(
                field="starts_min", least=0, most=4320, name="truck_starts_min_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="truck",
            constraint=dispatch.models.base.Range(
                field="ends_min", least=0, most=4320, name="truck_ends_min_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="shift",
            constraint=models.UniqueConstraint(
                fields=("day", "truck"),
                name="shift_once_per_truck",
                violation_error_message="This truck is already on that day's roster.",
            ),
        ),
        migrations.AddConstraint(
            model_name="shift",
            constraint=models.UniqueConstraint(
                fields=("day", "driver"),
                name="shift_once_per_driver",
                violation_error_message="This driver already has a truck on that day.",
            ),
        ),
        migrations.AddConstraint(
            model_name="shift",
            constraint=models.CheckConstraint(
                condition=models.Q(("phase__in", ["at_site", "driving", "signed_off"])),
                name="shift_phase_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="shift",
            constraint=dispatch.models.base.Range(
                field="starts_min", least=0, most=4320, name="shift_starts_min_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="shift",
            constraint=dispatch.models.base.Range(
                field="ends_min", least=0, most=4320, name="shift_ends_min_in_range"
            ),
        ),
    ]
