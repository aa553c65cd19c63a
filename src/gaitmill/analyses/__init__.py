"""Each method as steps and tables. Every module or package here but `core` is one `Analysis`."""
