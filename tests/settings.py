"""The site's settings, with its data in a temporary folder."""

import atexit
import os
import shutil
import tempfile

os.environ["PPS_DATA_DIR"] = tempfile.mkdtemp(prefix="pps-tests-")
atexit.register(shutil.rmtree, os.environ["PPS_DATA_DIR"], ignore_errors=True)

from pps_site.settings import *  # noqa: F403
from pps_site.settings import DATA_DIR, DATABASES

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file and not memory, so that workers and servers in other processes can open it.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
