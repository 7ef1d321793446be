"""What braces do in Lisp: give a job to whoever takes it, or else run it."""
