"""All that talks to HiGHS.

A `core` of the options in doubt becomes a `program`, in which `integer_search` looks for schedules.
`proof` states a core in a form on which HiGHS's bound can be trusted.
"""
