"""The file at the top of an archive which has its report and provenance labelled as simulated."""

SIMULATED_MARKER = "SIMULATED.txt"
