"""What Tab offers. `place` finds what is being typed, and `sources` decides whom to ask."""
