"""What people type, checked and turned into the optimizer's types."""
