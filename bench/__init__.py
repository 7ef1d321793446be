"""Speed, as ratios taken in one run. `./dev bench` runs it, and docs/speed.md has the method."""
