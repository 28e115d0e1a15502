"""Any earlier state of a portfolio, found by undoing its history from the newest entry back.

`states` walks the history and stores the outcome. An entry holds the exact data that undoes it, but those of release
1.0 hold only the text that was shown, which `first_release` reads back with the help of `first_release_texts`.
"""
