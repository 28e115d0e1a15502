"""The JSON API under /api/v1/. Like the pages, it changes things only through the services.

The `gateway` checks the token, makes a repeated POST harmless with `idempotency`, and hands over to `v1`, which
joins the `routes`. `schemas` says what goes in and out, `paging` cuts lists, and `errors` gives refusals one shape.
"""
