"""Orders typed in the window: a late order with its three answers, and adding or editing one."""
