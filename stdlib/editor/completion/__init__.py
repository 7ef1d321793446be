"""What Tab offers. `place` finds what is being typed, `sources` decides whom to ask, and `spelling` types it."""
