import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("portfolios", "0008_tokens_and_identities"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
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
            model_name="submission",
            name="language",
            field=models.CharField(default="en", help_text="In which its runs word their errors.", max_length=20),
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
    ]
