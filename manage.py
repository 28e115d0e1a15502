#!/usr/bin/env python
"""Django's command line; `pps manage` is the same."""

import sys

from pps_site.bootstrap import manage

if __name__ == "__main__":
    manage(sys.argv[1:])
