"""Looking into a running program: printing and describing values, tracing and reloading."""
