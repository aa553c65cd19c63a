"""Which of the history's runs the report tells of."""

from gaitmill.store.history import History, Run


def latest_changes(history: History) -> list[Run]:
    """Those that the run itself prints, else the last that changed something; the latest first.

    The first run changed nothing, and the settings are on the Methods page.
    """
    news = [
        (index, run)
        for index, run in enumerate(history.runs)
        if index and (run.upgrade or run.changes().keys() - {"Settings changed"})
    ]
    untold = [run for index, run in news if index >= history.n_told]
    return untold[::-1] or [run for _, run in news[-1:]]
