import socket
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from portfolios import broker
from portfolios.models import Worker


class Command(BaseCommand):
    help = "Fail unless a worker on this host is alive and Redis, if used, takes work. A busy worker passes too."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> str:
        if settings.REDIS_URL and (fault := broker.top_up(1)):
            raise CommandError(str(fault))
        if not Worker.objects.alive().filter(host=socket.gethostname()).exists():
            raise CommandError("No worker is running on this host.")
        return "ok"
