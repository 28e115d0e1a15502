"""The site and the `pps` command. Everything in it is internal."""
