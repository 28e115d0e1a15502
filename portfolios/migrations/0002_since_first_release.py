from django.db import migrations, models

import portfolios.models.fields


class Migration(migrations.Migration):
    dependencies = [
        ("portfolios", "0001_initial"),
    ]

    operations = [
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
    ]
