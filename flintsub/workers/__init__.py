"""Run the items of a job in child processes, here or on a cluster, and get their lines in order."""
