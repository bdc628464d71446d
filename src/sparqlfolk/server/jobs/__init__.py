"""What runs in a worker process. A job is a function of a `Desk`, bound with `partial`."""
