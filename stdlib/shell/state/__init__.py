"""What commands read and change: scopes, variables, options and the table of commands."""
