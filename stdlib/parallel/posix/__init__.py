"""Jobs as POSIX sh text, for ssh, GNU parallel and their like."""
