"""All that talks to HiGHS.

A `core` of the options in doubt becomes a `program`, in which `integer_search` looks for schedules.
"""
