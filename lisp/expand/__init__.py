"""S-expressions to core forms: environments, macros and the primitive syntax."""
