from axe_playwright_python.sync_playwright import Axe


def serious_faults(page):
    """What axe-core rates serious or critical on the page as it is now."""
    # Preloading copies imported style sheets inline, which the Content Security Policy reports.
    options = {"resultTypes": ["violations"], "preload": False}
    violations = Axe().run(page, options=options).response["violations"]
    return [
        (violation["id"], [node["target"] for node in violation["nodes"]])
        for violation in violations
        if violation["impact"] in {"serious", "critical"}
    ]
