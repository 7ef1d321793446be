"""What words expand to when a command starts, and how they print.

A wholly literal word is a `str`, and any other is a `Word`.
"""
