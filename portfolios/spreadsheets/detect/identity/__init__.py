"""What says which project a row belongs to: the `ids` that a file has, or else the likeliest of its `keys`."""
