"""The kinds of job. Each is a description that can be run any number of times."""
