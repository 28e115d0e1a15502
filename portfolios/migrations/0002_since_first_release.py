import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import portfolios.models.fields


class Migration(migrations.Migration):
    dependencies = [
        ("portfolios", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="RememberedAnswer",
            fields=[
                ("id", models.UUIDField(primary_key=True, serialize=False)),
                ("fingerprint", models.CharField(help_text="Of the request.", max_length=64)),
                (
                    "token",
                    models.UUIDField(
                        default=uuid.uuid4, help_text="Of the portfolio, upload or submission that it makes."
                    ),
                ),
                ("begun_at", models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
                ("status", models.PositiveSmallIntegerField(help_text="None until there is an answer.", null=True)),
                ("body", models.TextField(blank=True)),
            ],
        ),
        migrations.AlterModelOptions(
            name="portfolio",
            options={"ordering": ["-pk"], "verbose_name": "portfolio", "verbose_name_plural": "portfolios"},
        ),
        migrations.AlterModelOptions(
            name="run",
            options={"ordering": ["-pk"], "verbose_name": "run", "verbose_name_plural": "runs"},
        ),
        migrations.AlterModelOptions(
            name="storedproject",
            options={"verbose_name": "project", "verbose_name_plural": "projects"},
        ),
        migrations.AlterModelOptions(
            name="worker",
            options={"verbose_name": "worker", "verbose_name_plural": "workers"},
        ),
        migrations.AddField(
            model_name="change",
            name="given_up",
            field=models.JSONField(blank=True, help_text="The settings that switching back would restore.", null=True),
        ),
        migrations.AddField(
            model_name="change",
            name="renumbered",
            field=models.JSONField(blank=True, help_text="From old project numbers to new ones.", null=True),
        ),
        migrations.AddField(
            model_name="change",
            name="undo",
            field=portfolios.models.fields.JSONText(
                blank=True, help_text="What it replaced, exactly. Release 1.0 kept only `differences`.", null=True
            ),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="all_years",
            field=portfolios.models.fields.JSONText(blank=True, default=dict, verbose_name="budgets for all years"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="criteria",
            field=portfolios.models.fields.JSONText(blank=True, default=list, verbose_name="criteria"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="currency",
            field=models.CharField(blank=True, max_length=8, verbose_name="currency"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="discount",
            field=models.FloatField(default=0, verbose_name="discount rate"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="from_ranks",
            field=models.BooleanField(default=False, verbose_name="scores are ranks"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="full_value",
            field=models.FloatField(
                blank=True, help_text="What the value is shown as a share of, if it is.", null=True
            ),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="inflation",
            field=models.FloatField(default=0, verbose_name="inflation"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="max_active",
            field=models.PositiveIntegerField(blank=True, null=True, verbose_name="most under way at once"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="max_advance",
            field=models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="most months early"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="max_delay",
            field=models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="most months late"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="no_spill",
            field=models.BooleanField(default=False, verbose_name="work ends inside the horizon"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="only_cuts",
            field=models.BooleanField(default=False, verbose_name="only delay or drop"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="score",
            field=models.CharField(default="risk", max_length=10, verbose_name="score"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="step",
            field=models.PositiveSmallIntegerField(default=1, verbose_name="step in months"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="units",
            field=models.PositiveIntegerField(default=1, verbose_name="units"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="year_starts",
            field=models.PositiveSmallIntegerField(default=1, verbose_name="year starts in"),
        ),
        migrations.AddField(
            model_name="run",
            name="floor",
            field=models.TextField(
                blank=True, default="", help_text="The budget row that it does without, to price it."
            ),
        ),
        migrations.AddField(
            model_name="storedproject",
            name="alternative_to",
            field=models.TextField(blank=True, verbose_name="alternative to"),
        ),
        migrations.AddField(
            model_name="storedproject",
            name="fund_costs",
            field=portfolios.models.fields.JSONText(blank=True, default=dict, verbose_name="amounts by fund"),
        ),
        migrations.AddField(
            model_name="storedproject",
            name="funding_shares",
            field=portfolios.models.fields.JSONText(blank=True, default=list, verbose_name="funding shares"),
        ),
        migrations.AddField(
            model_name="storedproject",
            name="kept_in_place",
            field=models.BooleanField(default=False, verbose_name="kept in place"),
        ),
        migrations.AddField(
            model_name="storedproject",
            name="may_be_negative",
            field=models.BooleanField(default=False, verbose_name="may be negative"),
        ),
        migrations.AddField(
            model_name="storedproject",
            name="requested_start",
            field=models.SmallIntegerField(blank=True, default=0, null=True, verbose_name="requested start"),
        ),
        migrations.AddField(
            model_name="storedproject",
            name="risk_growth",
            field=models.FloatField(default=0, verbose_name="risk growth"),
        ),
        migrations.AddField(
            model_name="submission",
            name="full_value",
            field=models.FloatField(
                blank=True, help_text="What values are shown as a share of, if they are.", null=True
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="language",
            field=models.CharField(default="en", help_text="In which its runs word their errors.", max_length=20),
        ),
        migrations.AddField(
            model_name="submission",
            name="project_number",
            field=models.TextField(blank=True, help_text="Of the project that a displacement is about."),
        ),
        migrations.AlterField(
            model_name="portfolio",
            name="approval_comment",
            field=models.TextField(blank=True, verbose_name="approval comment"),
        ),
        migrations.AlterField(
            model_name="portfolio",
            name="approved_by",
            field=models.CharField(blank=True, max_length=150, verbose_name="approved by"),
        ),
        migrations.AlterField(
            model_name="portfolio",
            name="created_at",
            field=models.DateTimeField(default=django.utils.timezone.now, verbose_name="created at"),
        ),
        migrations.AlterField(
            model_name="portfolio",
            name="created_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="created by",
            ),
        ),
        migrations.AlterField(
            model_name="portfolio",
            name="file_name",
            field=models.TextField(blank=True, verbose_name="file name"),
        ),
        migrations.AlterField(
            model_name="portfolio",
            name="origin",
            field=models.CharField(
                choices=[
                    ("imported", "Imported"),
                    ("demo", "Synthetic demo"),
                    ("blank", "Started empty"),
                    ("restored", "Restored"),
                    ("duplicated", "Duplicated"),
                    ("optimized", "Optimized"),
                    ("edited", "Rescheduled by hand"),
                    ("reimported", "Re-imported"),
                    ("rolled", "Rolled forward"),
                ],
                max_length=20,
                verbose_name="origin",
            ),
        ),
        migrations.AlterField(
            model_name="portfolio",
            name="source",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="derived",
                to="portfolios.portfolio",
                verbose_name="source",
            ),
        ),
        migrations.AlterField(
            model_name="portfolio",
            name="updated_at",
            field=models.DateTimeField(default=django.utils.timezone.now, verbose_name="updated at"),
        ),
        migrations.AlterField(
            model_name="run",
            name="attempts",
            field=models.PositiveSmallIntegerField(default=0, verbose_name="attempts"),
        ),
        migrations.AlterField(
            model_name="run",
            name="error",
            field=models.TextField(blank=True, verbose_name="error"),
        ),
        migrations.AlterField(
            model_name="run",
            name="finished_at",
            field=models.DateTimeField(blank=True, null=True, verbose_name="finished at"),
        ),
        migrations.AlterField(
            model_name="run",
            name="kind",
            field=models.CharField(
                choices=[
                    ("plan", "Optimization"),
                    ("free", "The same without overrides"),
                    ("floor", "The same without a minimum or target"),
                    ("optimized", "The same list, optimized"),
                    ("displacement", "What a project would displace"),
                    ("cut", "Today's plan, cut"),
                    ("point", "Frontier point"),
                    ("break_even", "Least money for today's value"),
                ],
                max_length=20,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="run",
            name="percent",
            field=models.FloatField(default=100, help_text="Of the submission's budgets.", verbose_name="percent"),
        ),
        migrations.AlterField(
            model_name="run",
            name="result",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="run",
                to="portfolios.portfolio",
                verbose_name="result",
            ),
        ),
        migrations.AlterField(
            model_name="run",
            name="started_at",
            field=models.DateTimeField(blank=True, null=True, verbose_name="started at"),
        ),
        migrations.AlterField(
            model_name="run",
            name="state",
            field=models.CharField(
                choices=[
                    ("queued", "Waiting"),
                    ("running", "Running"),
                    ("done", "Done"),
                    ("failed", "Failed"),
                    ("cancelled", "Cancelled"),
                ],
                db_index=True,
                default="queued",
                max_length=20,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="run",
            name="submission",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="runs",
                to="portfolios.submission",
                verbose_name="submission",
            ),
        ),
        migrations.AlterField(
            model_name="submission",
            name="kind",
            field=models.CharField(
                choices=[
                    ("optimization", "Optimization"),
                    ("frontier", "Budget frontier"),
                    ("displacement", "What a project would displace"),
                ],
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="worker",
            name="host",
            field=models.TextField(verbose_name="host"),
        ),
        migrations.AlterField(
            model_name="worker",
            name="process",
            field=models.PositiveIntegerField(verbose_name="process"),
        ),
        migrations.AlterField(
            model_name="worker",
            name="seen_at",
            field=models.DateTimeField(verbose_name="seen at"),
        ),
        migrations.CreateModel(
            name="Comment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("author", models.CharField(help_text="A name, so that it outlives the account.", max_length=150)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("text", models.TextField()),
                (
                    "token",
                    models.UUIDField(
                        default=uuid.uuid4, help_text="Of the form, which may be sent twice.", unique=True
                    ),
                ),
                ("resolved_at", models.DateTimeField(blank=True, null=True)),
                ("resolved_by", models.CharField(blank=True, max_length=150)),
                (
                    "written_in",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="portfolios.portfolio",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PasswordLink",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "digest",
                    models.CharField(
                        help_text="SHA-256 of the secret, which is never stored.", max_length=64, unique=True
                    ),
                ),
                ("expires_at", models.DateTimeField()),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="password_link",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Roll",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", models.CharField(help_text="Its label, such as 2027/28.", max_length=10)),
                (
                    "plan_name",
                    models.TextField(help_text="Of the portfolio that was rolled. Names outlive what they name."),
                ),
                ("author", models.CharField(blank=True, max_length=150)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("currency", models.CharField(blank=True, max_length=8)),
                ("units", models.PositiveIntegerField(default=1)),
                ("budget", models.BigIntegerField(blank=True, null=True)),
                ("rows", portfolios.models.fields.JSONText(default=list, help_text="An Entry for each project.")),
                ("notes", portfolios.models.fields.JSONText(default=list, help_text="Messages, as codes.")),
                ("repeated_year", models.CharField(help_text="The year that the roll added.", max_length=10)),
                (
                    "repeated_budgets",
                    portfolios.models.fields.JSONText(
                        default=dict, help_text="What that year was given, by budget row."
                    ),
                ),
                (
                    "previous",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="following",
                        to="portfolios.roll",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="portfolio",
            name="last_roll",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="portfolios",
                to="portfolios.roll",
            ),
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("read_only", models.BooleanField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires_at", models.DateTimeField()),
                ("last_used_at", models.DateTimeField(blank=True, null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tokens", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Identity",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("issuer", models.TextField()),
                ("subject", models.TextField()),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="identity",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("issuer", "subject"), name="one_user_for_an_identity")],
            },
        ),
        migrations.CreateModel(
            name="Placement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.TextField(blank=True, help_text="Blank for a comment on the portfolio as a whole.")),
                (
                    "comment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="placements", to="portfolios.comment"
                    ),
                ),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="placements",
                        to="portfolios.portfolio",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("comment", "portfolio"), name="one_placement_a_portfolio")
                ],
            },
        ),
    ]
