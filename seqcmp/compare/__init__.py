"""Settings and records into results, for the commands and the public functions alike."""
