"""Results into bytes."""
