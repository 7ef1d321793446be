"""Job control: the job table, stopping and resuming."""
