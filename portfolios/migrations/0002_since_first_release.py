from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("portfolios", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="storedproject",
            name="kept_in_place",
            field=models.BooleanField(db_default=False, default=False, verbose_name="kept in place"),
        ),
    ]
