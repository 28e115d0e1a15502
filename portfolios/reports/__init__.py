"""What the pages show, worked out from problems: charts, tables and comparisons."""
