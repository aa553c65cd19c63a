"""What does the signal say? Arrays in, arrays out."""
