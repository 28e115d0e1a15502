"""The operations, by subject. The gateway has checked the token, and that only analysts change anything."""
