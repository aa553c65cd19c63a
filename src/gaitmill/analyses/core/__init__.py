"""What all analyses share: their contract, and the steps that run them on walks in memory."""
