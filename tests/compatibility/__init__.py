"""The two promises: programs written against a release keep working, and what it stored opens whole.

`record` puts the `questions` to a release, uses its site, and writes `frozen/VERSION/`, which never changes after that.
The tests ask today's code the same (`answers`), open the same database (`installation`), and require all that the
release said to be said still (`comparing`). They reach PPS as a user does: by its command, the names in
`optimizer.__all__`, its addresses and its Celery application.
"""
