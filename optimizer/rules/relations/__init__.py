"""Rules between particular projects. They are stated as links, ties and bonuses."""
