"""From an uploaded file to a portfolio.

`uploads` takes the user's steps. Each ends in `work`, which reads the file for a preview or to store it: at once if it
is light, or else in a `child` process that `background` starts. `newer` sets a file against the portfolio that it
follows. A preview is stored with its messages as codes, and `stored_preview` puts them into words for the pages.
"""
