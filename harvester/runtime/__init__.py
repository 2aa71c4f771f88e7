"""What runs a session: its stages, the pool of workers, the writer, processes and the cluster."""
