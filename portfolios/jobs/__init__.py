"""The worker's side of a run. The services queue runs and know nothing of what is here.

A `worker`, woken by Celery or polling, calls `execute`. That claims a run (`attempts`), has a child `process` run
the `solver`, and stores the outcome (`finishing`). `housekeeping` recovers the runs of workers that died.
"""
