"""The timeline: what each vehicle does through the day."""
