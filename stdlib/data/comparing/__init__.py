"""How values compare. Text that spells a number, a size or a time counts as that, and never as text."""
