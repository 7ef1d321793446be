"""Works out from the first lines of a table how it was saved: its delimiter, its titles, its header and its footer."""
