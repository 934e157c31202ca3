"""From samples and a reference to variants and their effects."""
