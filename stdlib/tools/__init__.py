"""What scripts are made with: pattern matching, command lines, time limits, retries and locks."""
