"""Run the web server, the worker, the scheduler and the broker as one command."""
