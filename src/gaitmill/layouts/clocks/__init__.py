"""Each channel's clock."""
