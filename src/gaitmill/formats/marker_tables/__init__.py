"""Text exports of motion-capture systems. Each module reads a header; `table` does the rest."""
