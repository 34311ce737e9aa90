from dispatch.celery import app
from drivers import positions


@app.task
def delete_old_positions() -> None:
    positions.delete_old()
