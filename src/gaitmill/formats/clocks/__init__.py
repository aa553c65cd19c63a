"""From the times or counts in a file to evenly spaced samples."""
