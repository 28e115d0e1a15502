"""The site's settings, with a data folder and a queue that no other process uses."""

import atexit
import os
import shutil
import tempfile
import uuid
from contextlib import suppress

os.environ["PPS_DATA_DIR"] = tempfile.mkdtemp(prefix="pps-tests-")
os.environ["PPS_QUEUE"] = f"pps-tests-{uuid.uuid4().hex}"
atexit.register(shutil.rmtree, os.environ["PPS_DATA_DIR"], ignore_errors=True)

from pps_site.settings import *  # noqa: F403
from pps_site.settings import CELERY_TASK_DEFAULT_QUEUE, DATA_DIR, DATABASES, REDIS_URL

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file and not memory, so that workers and servers in other processes can open it.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
DATABASES["default"]["CONN_MAX_AGE"] = 0  # a connection left open would keep the test database from being dropped
WHITENOISE_AUTOREFRESH = True  # or every test client would begin by listing the static files
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

if REDIS_URL:
    import redis

    @atexit.register
    def _remove_queue():
        with suppress(redis.RedisError), redis.Redis.from_url(REDIS_URL, socket_timeout=2) as client:
            for key in client.scan_iter(f"*{CELERY_TASK_DEFAULT_QUEUE}*"):
                client.delete(key)
