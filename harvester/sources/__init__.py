"""What a user names, as tasks, and the handler of each kind of task."""
