"""Any earlier state of a portfolio, found by undoing its history from the newest entry back.

`steps` says exactly what an edit replaced, and puts it back. Release 1.0 kept only the text that it showed, which
`first_release` reads back with the help of `first_release_texts`. `states` walks the history and stores the outcome.
"""
