import socket
from typing import Any

from django.core.management import BaseCommand, CommandError

from portfolios.models import Worker


class Command(BaseCommand):
    help = "Fail unless a worker on this host is alive. A health check, which a busy worker passes too."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> str:
        if not Worker.objects.alive().filter(host=socket.gethostname()).exists():
            raise CommandError("No worker is running on this host.")
        return "ok"
