"""How a queued run gets executed: by Celery when REDIS_URL is set, otherwise by a worker that polls."""
