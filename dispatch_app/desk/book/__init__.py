"""The order book's use cases, which the window and the `book` commands share."""
