"""What running code needs: calls, dynamic state and continuations."""
