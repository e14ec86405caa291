"""Running unattended: the work of the Celery tasks and of the daily run."""
