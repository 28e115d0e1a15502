"""What the search works on.

`options` holds every job's starts and values, `limit_rows` what each start uses,
and `incumbent` the best schedule so far.
"""
